"""Update from an export: the upload, and the preview of what it would change."""
