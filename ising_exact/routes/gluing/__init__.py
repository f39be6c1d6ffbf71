"""ln Z for any bonds, by gluing rectangles along their edges. docs/gluing.md derives it."""
