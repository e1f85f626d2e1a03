"""What an exploration shows and writes. All of it draws the one table in topics.py."""
