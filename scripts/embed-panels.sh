#!/bin/sh
# Prints the C table of built-in panels for the panel files given.
set -eu

echo '#include "models/catalogue.h"'
echo '#pragma GCC diagnostic ignored "-Woverlength-strings"'
echo 'const BuiltInPanel built_in_panels[] = {'
for file in "$@"; do
    echo "{\"$(basename "$file" .json)\","
    sed 's/[\\"?]/\\&/g; s/.*/"&\\n"/' "$file"
    echo '},'
done
echo '{0}};'
