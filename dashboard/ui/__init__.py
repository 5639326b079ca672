"""What the pages share: the session, the sidebar and small widgets."""
