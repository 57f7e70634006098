"""The page that follows the chapter's method step by step."""
