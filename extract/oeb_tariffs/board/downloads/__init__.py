"""Getting files and search results from the Board and from Enbridge. No other code uses the network."""
