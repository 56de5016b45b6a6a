"""Pictures as images, and back.

A notebook that is not trusted, as a download is not, drops inline SVG and shows an `<img>`. An
image cannot follow the page's theme, so it gets a white ground, and the site puts the SVG back.
"""

import re
from base64 import b64decode, b64encode

# Every painter opens a picture with this class, and closes it on a line of its own.
_PICTURE = re.compile(r'<svg class="hdmap-picture"([^>]*)>.*?\n</svg>', re.S)
_IMAGE = re.compile(r'<img class="hdmap-picture" src="data:image/svg\+xml;base64,([^"]*)"[^>]*>')
_STANDALONE = (
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
    'style="background:#fff;color:#222;font-family:sans-serif"{size}>{picture}</svg>'
)


def as_images(html: str) -> str:
    """The HTML with each inline picture turned into an image."""

    def image(picture: re.Match[str]) -> str:
        given = dict(re.findall(r' ([\w-]+)="([^"]*)"', picture[1]))
        # A picture either scales as a whole, or has a fixed height and any width.
        name = "viewBox" if "viewBox" in given else "height"
        file = _STANDALONE.format(size=f' {name}="{given[name]}"', picture=picture[0])
        height = f' height="{given["height"]}"' if name == "height" else ""
        return (
            '<img class="hdmap-picture" '
            f'src="data:image/svg+xml;base64,{b64encode(file.encode()).decode()}" '
            f'alt="{given["aria-label"]}" width="100%"{height}>'
        )

    return _PICTURE.sub(image, html)


def as_inline(html: str) -> str:
    """The HTML that :func:`as_images` was given."""

    def picture(image: re.Match[str]) -> str:
        file = b64decode(image[1]).decode()
        return file[file.index(">") + 1 :].removesuffix("</svg>")

    return _IMAGE.sub(picture, html)
