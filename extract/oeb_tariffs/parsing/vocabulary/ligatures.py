"""The words that the parser looks for and that a typeface may set with a ligature."""

# Each also stands for its forms in -s and -d.
WORDS = (
    "activation", "additional", "administration", "after", "alteration", "application", "calculation",
    "condition", "connection", "construction", "contribution", "cumulative", "cut off at", "deficiency",
    "difference", "distribution", "documentation", "effective", "elevation", "entitlement", "field", "final",
    "firm", "first", "five", "fixed", "information", "injection", "inspection", "interruptible",
    "interruption", "investigator", "letter", "location", "modified", "multiplied", "multiplier",
    "negotiable", "negotiate", "notice", "off peak", "off-peak", "quantity", "ratio", "reservation",
    "residential", "specific", "specified", "specifies", "supporting", "times", "title", "transaction",
    "transportation",
)  # fmt: skip

# Every handbook has these, so a document that spells them rightly has lost no ligature.
TELLTALES = ("effective", "first", "specified", "transportation")
