"""Write the page on what checks each method, from the other studies' results."""

from validation import pages
from validation.evidence.report import evidence_page

if __name__ == "__main__":
    pages.write("validation/index.md", evidence_page())
