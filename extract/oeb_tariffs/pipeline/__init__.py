"""The steps put together: from a file or a docket to a checked tariff, and into the library."""
