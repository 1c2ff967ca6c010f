"""What a simulation shows: figures with their working, and sentences for the customer."""
