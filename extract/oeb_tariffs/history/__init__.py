"""One charge, or a year's bills, through every tariff."""
