"""What an inspector records: drafts, surveys, findings, elements. Internal to the site."""
