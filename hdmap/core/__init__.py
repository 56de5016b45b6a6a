"""The mathematics. Standard library only, because it also runs in the browser."""
