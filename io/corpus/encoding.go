package corpus

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	utf8Name = "utf-8"
	// invalidByte is what a decoder writes for what it cannot read.
	invalidByte = 0xFF
	// Buckwalter is the value of [Options.Encoding] for a transliteration in ASCII.
	Buckwalter = "buckwalter"
)

// Encodings lists the usual values of [Options.Encoding].
func Encodings() []string {
	return []string{
		utf8Name, "utf-16", "utf-16le", "utf-16be", "windows-1256", "iso-8859-6", macArabicName, "windows-1252",
		Buckwalter,
	}
}

// A charset is a named encoding. UTF-8 has neither a code page nor a decoder.
type charset struct {
	name    string
	page    *codePage
	decoder transform.Transformer
}

func lookupEncoding(name string) (charset, error) {
	switch strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name)) {
	case "utf8", "utf8sig":
		return charset{name: utf8Name}, nil
	case "utf16", "utf16le":
		return charset{name: "utf-16le", decoder: utf16Decoder{order: binary.LittleEndian}}, nil
	case "utf16be":
		return charset{name: "utf-16be", decoder: utf16Decoder{order: binary.BigEndian}}, nil
	case "utf32", "utf32le":
		return charset{name: "utf-32le", decoder: utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()}, nil
	case "utf32be":
		return charset{name: "utf-32be", decoder: utf32.UTF32(utf32.BigEndian, utf32.UseBOM).NewDecoder()}, nil
	case "macarabic", "xmacarabic":
		return charset{name: macArabicName, page: macArabic()}, nil
	case "windows1256", "win1256":
		name = "windows-1256"
	case "latin1":
		name = "latin1"
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return charset{}, fmt.Errorf("unknown encoding %q: use one of %s, or another that browsers know",
			name, strings.Join(Encodings(), ", "))
	}
	name, _ = htmlindex.Name(found)
	if strings.HasPrefix(name, "utf-") { // such as ucs-2
		return lookupEncoding(name)
	}
	if table, ok := found.(*charmap.Charmap); ok {
		return charset{name: name, page: newCodePage(table)}, nil
	}
	return charset{name: name, decoder: found.NewDecoder()}, nil
}

// decode turns a stream into UTF-8. Bytes that its encoding lacks come out as
// invalid UTF-8, so that they are reported with their line.
func (r *reader) decode(raw stream) (io.Reader, error) {
	head, err := raw.head()
	if err != nil {
		return nil, err
	}
	named := r.options.Encoding
	if r.options.buckwalter() {
		named = ""
	}
	marked, wide := markedEncoding(head), wideEncoding(head)
	switch {
	case named == "" && cmp.Or(marked, wide) != "":
		return r.decodeDetected(raw, cmp.Or(marked, wide))
	case marked != "": // it leaves no doubt, and the option may be meant for another file
		return r.decodeAs(raw, marked, false)
	case wide != "" && strings.EqualFold(named, "utf-16"):
		return r.decodeAs(raw, wide, false)
	case named != "":
		return r.decodeAs(raw, named, false)
	case looksWARC(head): // one damaged page must not decide for the rest
		return r.decodeAs(raw, utf8Name, false)
	case asciiPrefix(head) == len(head) && bytes.Contains(head, []byte(`\u06`)) && looksJSON(head):
		return r.decodeAs(raw, utf8Name, false) // its Arabic is escaped, so it needs no code page
	}
	if err := refuseBinary(head); err != nil {
		return nil, err
	}
	return r.decodeLazily(raw, declaredEncoding(head)), nil
}

// decodeLazily passes ASCII on, and guesses the encoding where that ends.
func (r *reader) decodeLazily(raw stream, declared string) io.Reader {
	var decoded io.Reader
	return readerFunc(func(p []byte) (int, error) {
		if decoded != nil {
			return decoded.Read(p)
		}
		head, err := raw.head()
		if err != nil {
			return 0, err
		}
		ascii := asciiPrefix(head)
		if ascii < len(head) {
			ascii = bytes.LastIndexAny(head[:ascii], " \r\n") + 1 // the guess needs the whole word
		}
		if ascii > 0 || len(head) == 0 {
			return raw.Read(p[:min(len(p), max(ascii, 1))])
		}
		name, err := guessEncoding(raw, declared)
		if err == nil {
			decoded, err = r.decodeDetected(raw, name)
		}
		if err != nil {
			return 0, err
		}
		return decoded.Read(p)
	})
}

func (r *reader) decodeDetected(raw stream, name string) (io.Reader, error) {
	decoded, err := r.decodeAs(raw, name, true)
	switch {
	case err != nil || name == utf8Name:
	case strings.HasPrefix(name, "utf-"):
		r.notef("read as %s", name)
	default:
		r.notef("read as %s; --encoding overrides that", name)
	}
	return decoded, err
}

func (r *reader) decodeAs(raw stream, name string, guessed bool) (io.Reader, error) {
	set, err := lookupEncoding(name)
	if err != nil {
		return nil, err
	}
	r.form.Encoding = set.name
	switch {
	case set.decoder != nil:
		return transform.NewReader(raw, set.decoder), nil
	case set.page == nil:
		return raw, nil
	}
	if head, _ := raw.Peek(raw.Buffered()); !guessed && looksUTF8(head) {
		r.notef("read as %s, as --encoding says, but it looks like utf-8", set.name)
	}
	return transform.NewReader(raw, &pageDecoder{page: set.page, rejectUTF8: guessed}), nil
}

// markedEncoding goes by a byte-order mark.
func markedEncoding(head []byte) string {
	switch {
	case startsWith(head, byteOrderMark):
		return utf8Name
	case startsWith(head, "\xFF\xFE\x00\x00"):
		return "utf-32le"
	case startsWith(head, "\x00\x00\xFE\xFF"):
		return "utf-32be"
	case startsWith(head, "\xFF\xFE"):
		return "utf-16le"
	case startsWith(head, "\xFE\xFF"):
		return "utf-16be"
	}
	return ""
}

// wideEncoding goes by the bytes 00 and 06 that fill every other place in UTF-16 Latin and Arabic.
func wideEncoding(head []byte) string {
	var high [2]int
	for i, b := range head[:min(len(head), 4096)] {
		if b == 0x00 || b == 0x06 {
			high[i%2]++
		}
	}
	switch units := min(len(head), 4096) / 2; {
	case units < 2:
	case 2*high[1] > units && 10*high[0] < units:
		return "utf-16le"
	case 2*high[0] > units && 10*high[1] < units:
		return "utf-16be"
	}
	return ""
}

var xmlDeclaration = lazyRegexp(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)`)

// declaredEncoding returns the code page that an XML declaration names, if any.
func declaredEncoding(head []byte) string {
	if match := xmlDeclaration().FindSubmatch(head); match != nil {
		if set, err := lookupEncoding(string(match[1])); err == nil && set.page != nil {
			return set.name
		}
	}
	return ""
}

func guessEncoding(raw stream, declared string) (string, error) {
	head, err := raw.head()
	switch {
	case err != nil:
		return "", err
	case looksUTF8(head):
		return utf8Name, nil
	case declared != "":
		return declared, nil
	}
	raw.live = false // code pages take more evidence than one line
	if head, err = raw.head(); err != nil {
		return "", err
	}
	if looksUTF8(head) {
		return utf8Name, nil
	}
	return guessCodePage(head)
}

// looksUTF8 weighs valid sequences against invalid bytes. In a code page the
// first are rare accidents.
func looksUTF8(sample []byte) bool {
	valid, invalid := 0, 0
	for len(sample) > 0 && utf8.FullRune(sample) {
		r, size := utf8.DecodeRune(sample)
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			invalid++
		}
		sample = sample[size:]
	}
	return valid > invalid
}

func asciiPrefix(text []byte) int {
	n := 0
	for n+8 <= len(text) && binary.LittleEndian.Uint64(text[n:])&0x8080808080808080 == 0 {
		n += 8
	}
	for n < len(text) && text[n] < utf8.RuneSelf {
		n++
	}
	return n
}

func refuseBinary(head []byte) error {
	switch {
	case startsWith(head, "%PDF-"):
		return errors.New("this is a PDF; extract its text first, for example with pdftotext")
	case startsWith(head, "\xD0\xCF\x11\xE0", `{\rtf`):
		return errors.New("this is an office document; save it as plain text or CSV")
	case startsWith(head, "7z\xBC\xAF", "Rar!\x1A", "\x1F\x9D", "\x5D\x00\x00"):
		return errors.New("this kind of archive is not read; unpack it first, or pack it with gzip, zstd, xz, bzip2, " +
			"lz4, zip or tar")
	}
	controls := 0
	for _, b := range head {
		if b < '\t' || '\r' < b && b < ' ' {
			controls++
		}
	}
	if controls >= 16 && controls > len(head)/16 {
		return errors.New("this is binary data, not text; leave it out or, if it is text, " +
			"name its encoding with --encoding")
	}
	return nil
}
