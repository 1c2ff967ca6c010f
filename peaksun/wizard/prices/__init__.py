"""The pages about a project's money: its price, its costs, its savings and its draft files."""
