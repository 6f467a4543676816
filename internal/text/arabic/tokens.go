package arabic

import (
	"bytes"
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	zeroWidthNonJoiner = '\u200c'
	zeroWidthJoiner    = '\u200d'
)

// NextToken returns the first word or punctuation mark of text and what follows
// it. The token is empty only when nothing but white space is left.
//
// Links, addresses, hashtags, numbers such as 3.5 and +966, Latin words such as
// C++, tags such as <unk> and [noise], and emoji sequences are single tokens. A plus
// sign never stays on an Arabic letter, so it cannot be mistaken for a clitic marker.
// The Quran's pause marks, which stand between spaces, are passed over like them.
func NextToken(text []byte) (token, rest []byte) {
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
	n := 0
	for n+1 < len(text) && isCommonLetter(text[n], text[n+1]) {
		n += LetterSize
	}
	if n == len(text) || text[n] == ' ' {
		return text[:n], text[n:]
	}
	if pause := pauseLen(text[n:]); pause > 0 {
		n = cmp.Or(n, pause)
		return text[:n], text[n:]
	}
	if n > 0 {
		n = wordEnd(text, n)
		return text[:n], text[n:]
	}
	text = bytes.TrimLeftFunc(text, isBetweenTokens)
	if len(text) > 0 {
		n = tokenEnd(text)
	}
	return text[:n], text[n:]
}

// pauseLen returns the length of the full stop or comma that starts text, if a space or nothing follows it, or else 0.
// Most punctuation is that, and it needs none of Unicode's tables.
func pauseLen(text []byte) (n int) {
	switch {
	case text[0] == '.':
		n = len(".")
	case bytes.HasPrefix(text, []byte("،")):
		n = len("،")
	}
	if n < len(text) && text[n] != ' ' {
		return 0
	}
	return n
}

func isBetweenTokens(r rune) bool {
	return unicode.IsSpace(r) || firstPauseMark <= r && r <= lastPauseMark
}

// Tokens returns all the tokens of text.
func Tokens(text string) []string {
	var tokens []string
	for token, rest := NextToken([]byte(text)); len(token) > 0; token, rest = NextToken(rest) {
		tokens = append(tokens, string(token))
	}
	return tokens
}

// isCommonLetter recognises U+0621 to U+064A in UTF-8.
func isCommonLetter(lead, trail byte) bool {
	pair := uint16(lead)<<8 | uint16(trail)
	return pair >= 0xd8a1 && pair <= 0xd98a && trail&0xc0 == 0x80
}

// commonLetter decodes two bytes that pass isCommonLetter.
func commonLetter(lead, trail byte) rune { return rune(lead&0x1f)<<6 | rune(trail&0x3f) }

func tokenEnd(text []byte) int {
	first, size := utf8.DecodeRune(text)
	second, _ := utf8.DecodeRune(text[size:])
	switch {
	case isLink(text):
		return linkEnd(text)
	case isWordRune(first), first == '+' && unicode.IsDigit(second):
		return wordEnd(text, size)
	case (first == '#' || first == '@') && isWordRune(second):
		return size + spanOf(text[size:], func(r rune) bool { return r == '_' || isWordRune(r) })
	}
	if n := max(tagEnd(text), hesitationEnd(text)); n > 0 {
		return n
	}
	return symbolEnd(text, first, size)
}

// hesitationEnd returns the length of a tag such as %fp or %HESITATION at the start of text, or 0.
func hesitationEnd(text []byte) int {
	if text[0] != '%' {
		return 0
	}
	end := 1 + spanOf(text[1:], isLatin)
	if end < len("%fp") || end < len(text) && text[end] != ' ' {
		return 0
	}
	return end
}

// tagEnd returns the length of the transcriber's tag that starts text, or 0. A
// footnote's mark such as [1] or [a] is none, and nor is Arabic in brackets.
func tagEnd(text []byte) int {
	const opening, closing, longest = "<[{", ">]}", 40
	bracket := strings.IndexByte(opening, text[0])
	if bracket < 0 {
		return 0
	}
	name, _, closed := bytes.Cut(text[1:min(len(text), longest)], []byte{closing[bracket]})
	isInName := func(r rune) bool {
		return r < utf8.RuneSelf && (isLatin(r) || unicode.IsDigit(r) || strings.ContainsRune("_-/:", r))
	}
	first, _ := utf8.DecodeRune(bytes.TrimLeft(name, "/_"))
	if !closed || !isLatin(first) || spanOf(name, isInName) < len(name) || len(name) == 1 && text[0] != '<' {
		return 0
	}
	return len(name) + len("<>")
}

func isLink(text []byte) bool {
	return bytes.HasPrefix(text, []byte("http://")) || bytes.HasPrefix(text, []byte("https://")) ||
		bytes.HasPrefix(text, []byte("www."))
}

func linkEnd(text []byte) int {
	link := text[:spanOf(text, func(r rune) bool { return !unicode.IsSpace(r) })]
	return len(bytes.TrimRight(link, `.,;:!?)]"'»،؛؟`))
}

func isWordRune(r rune) bool {
	return IsLetter(r) || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) || r == zeroWidthNonJoiner
}

// wordEnd extends the word text[:n] as far as it goes.
func wordEnd(text []byte, n int) int {
	for {
		n += spanOf(text[n:], isWordRune)
		last, _ := utf8.DecodeLastRune(text[:n])
		mark, size := utf8.DecodeRune(text[n:])
		next, _ := utf8.DecodeRune(text[n+size:])
		if joins(last, mark, next) {
			n += size
			continue
		}
		if isLatin(last) {
			n += spanOf(text[n:], func(r rune) bool { return r == '+' || r == '#' })
		}
		return n
	}
}

// joins reports whether mark belongs inside a word, as in 3.5 or COVID-19.
func joins(last, mark, next rune) bool {
	if unicode.IsDigit(last) && unicode.IsDigit(next) {
		return strings.ContainsRune(".,:/-_@٫٬،", mark)
	}
	return (isLatin(last) || unicode.IsDigit(last)) && (isLatin(next) || unicode.IsDigit(next)) &&
		strings.ContainsRune(".-_@&'’", mark)
}

func isLatin(r rune) bool { return r < 0x250 && unicode.IsLetter(r) }

// symbolEnd takes a run of one symbol, a flag, or an emoji with its modifiers.
func symbolEnd(text []byte, first rune, n int) int {
	for last := first; n < len(text); {
		r, size := utf8.DecodeRune(text[n:])
		repeats := r == first && !strings.ContainsRune(`()[]{}«»"`, r)
		modifies := r == zeroWidthJoiner || unicode.IsMark(r) || r >= 0x1f3fb && r <= 0x1f3ff ||
			r >= 0xe0020 && r <= 0xe007f
		joined := last == zeroWidthJoiner && unicode.IsSymbol(r) && r != '+'
		flag := isFlagHalf(first) && isFlagHalf(r) && n == size
		if !repeats && !modifies && !joined && !flag {
			break
		}
		last, n = r, n+size
	}
	return n
}

func isFlagHalf(r rune) bool { return r >= 0x1f1e6 && r <= 0x1f1ff }

// spanOf returns the length of the longest prefix of text whose runes all pass.
func spanOf(text []byte, pass func(rune) bool) int {
	return len(text) - len(bytes.TrimLeftFunc(text, pass))
}
