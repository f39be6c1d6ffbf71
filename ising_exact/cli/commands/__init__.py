"""One module for each command, whose `command` is a thin layer over a public function."""
