"""What the filings call things, as data. A new label, column or rate is a new row here."""
