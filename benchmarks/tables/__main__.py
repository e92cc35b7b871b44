"""`make tables`"""

from . import pages
from .paper import draw_profiles

for page, text in pages().items():
    page.write_text(text, encoding="utf-8")
draw_profiles()
