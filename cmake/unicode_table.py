"""Writes the C++ file that defines `unicode_table` of unicode.hpp, from Python's Unicode database."""

import sys
import unicodedata
from pathlib import Path

lines = [
    '#include "io/text/unicode.hpp"',
    "namespace biperp::io {",
    "constexpr UnicodeEntry kUnicodeTable[] = {",
]
for character in map(chr, range(sys.maxunicode + 1)):
    mapping = unicodedata.decomposition(character)
    is_syllable = "\uac00" <= character <= "\ud7a3"
    if (mapping and not mapping.startswith("<") and not is_syllable) or unicodedata.combining(character):
        parts = "".join(f"\\x{ord(part):x}" for part in unicodedata.normalize("NFD", character))
        lines.append(f'{{{ord(character):#x}, {unicodedata.combining(character)}, U"{parts}"}},')
lines += ["};", "std::span<const UnicodeEntry> unicode_table() { return kUnicodeTable; }", "}"]
Path(sys.argv[1]).write_text("\n".join(lines) + "\n")
