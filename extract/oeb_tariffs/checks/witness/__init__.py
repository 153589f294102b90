"""Most prices are printed once, so a filing cannot confirm them. The tariff before it can question them."""
