package detoktable

import "github.com/wasl-nlp/wasl/internal/morphology/detok"

// An Entry counts how often a word's tokens stood for one spelling.
type Entry = detok.Entry
