// Plotly itself, which the server sends with the first chart of a visit.

const PATIENCE_MS = 2000;
let Plotly;
let announceLibrary;
const libraryLoaded = new Promise((resolve) => (announceLibrary = resolve));

async function loadLibrary({ data, setTriggerValue }) {
  if (!Plotly && data.library) {
    const script = Object.assign(document.createElement("script"), { textContent: data.library });
    document.head.appendChild(script).remove();
    Plotly = window.Plotly; // kept here, because Streamlit's own charts overwrite the global
    announceLibrary();
  }
  // The first chart is never shown if the planner leaves its page early.
  const reminder = setTimeout(() => setTriggerValue("library", true), PATIENCE_MS);
  await libraryLoaded;
  clearTimeout(reminder);
}
