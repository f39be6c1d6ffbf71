"""ln Z for any bonds, by gluing rectangles along their edges. docs/methods/gluing.md derives it."""
