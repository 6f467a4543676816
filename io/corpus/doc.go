// Package corpus is the one reader of text. Whatever the compression, encoding,
// line ends and container of a file, it gives the lines of its clean UTF-8 twin,
// or an error that names the cause and the option that settles it.
//
// A file passes through layers, each of which looks at the head of its stream:
// compression and archives, the encoding, the container, and the clean-up.
//
// It is for programs that read corpora outside a Beam pipeline. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
//
// # Encodings and line ends
//
// A byte-order mark outranks [Options.Encoding]. An XML file's declaration holds unless its content is UTF-8.
// Windows-1256, ISO-8859-6 and Mac Arabic are told apart by the letter frequencies of 64 KiB, from the first byte
// outside ASCII. With too little Arabic the reader asks for the encoding. A line of UTF-8 in a file in a code page,
// or the reverse, is a bad line. Lone CRs are read as spaces if they are at most a quarter of the first line ends.
// Each member of an archive is detected on its own.
//
// # Tables
//
// CSV and TSV are recognised by their extension, or by [Options.Field]; every other container by its content.
// Delimiters (comma, semicolon, tab, | and |||), quoting, a header and a title above it are detected. A first row
// that looks like the others is no header. Blank rows are no records. Lines that start with # and do not fit the
// table are comments, and up to ten rows of another width at the end are a footer.
//
// The field is chosen by the first 200 records. If the reader's own choice leaves most of the Arabic unread, there
// or by the end of the file, the file is refused with the names of the fields that hold it.
//
// # JSON and Parquet
//
// A list adds nothing to a field's name, so messages.content gives a line for each message. A list of strings is one
// text, with line breaks between them. The field text.* reads JSON with a key for each text, as pandas writes it.
// A JSON object is one record however large, so the limit of 32 MiB applies to all of a SQuAD file.
//
// A null, NaN or Infinity is an empty line. So is a record without the field, if it has no Arabic or comes before the
// first record with the field. Any other record without it is a bad line.
//
// # Markup and subtitles
//
// A < starts a tag only if a well-formed tag follows. In WikiExtractor's files the tag must also end on its line.
// TMX loses its formatting codes, and its language ar also matches ar-SA. OpenITI's mARkdown loses its page numbers
// and tags. Subtitles may be SubRip, WebVTT, SubStation Alpha, SBV, MicroDVD, TTML, SAMI or YouTube's XML, whose
// rolling captions are read once. A CoNLL-U sentence is its "# text", or else its tokens as they were spaced.
// A WARC file of pages as they were served is refused.
//
// # Warnings
//
// The first 10,000 words of a file are surveyed for text that is segmented, transliterated, garbled or taken from a
// PDF, and under [Options.Verbatim] for characters that cannot be seen. Lines that seem to start with ids draw a
// warning too. Under [Options.SkipIDs], a line that starts with an Arabic word is a bad line.
package corpus
