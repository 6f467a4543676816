// Package corpus is the one reader of text. Whatever the compression, encoding,
// line ends and container of a file, it gives the lines of its clean UTF-8 twin,
// or an error that names the cause and the option that settles it.
//
// A file passes through layers, each of which looks at the head of its stream:
// compression and archives, the encoding, the container, and the clean-up.
//
// It is for programs that read corpora outside a Beam pipeline. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package corpus
