"""Audiobooks: from a book's file to tagged chapters, with text stages to edit (docs/books.md)."""
