"""Prepares the engine's findings for printing."""
import re


def printed(text: str, all_rows: str = "to_pandas()") -> str:
    # A report starts with the name of its data. Only the phrase for data in memory gets a capital.
    text = re.sub(r"(\A|\n\n)the (?=(pattern|table)[:,] )", r"\1The ", text)
    # The engine points to its CSV for all the rows, and a table in Python already has them.
    return text.replace('format="csv"', all_rows)
