"""Other ways to schedule a shop without calendars, setups or progress."""
