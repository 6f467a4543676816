package clean

import (
	"bytes"
	"strings"
	"sync"
)

// Moses gives these characters a meaning in factors, markup and rule tables.
const mosesSpecial = `&|<>'"[]`

var mosesEntities = [len(mosesSpecial)]string{"&amp;", "&#124;", "&lt;", "&gt;", "&apos;", "&quot;", "&#91;", "&#93;"}

// AppendMosesEscaped appends text to dst, with the characters that Moses
// reserves written as the entities that it expects.
func AppendMosesEscaped(dst, text []byte) []byte {
	for {
		i := bytes.IndexAny(text, mosesSpecial)
		if i < 0 {
			return append(dst, text...)
		}
		dst = append(dst, text[:i]...)
		dst = append(dst, mosesEntities[strings.IndexByte(mosesSpecial, text[i])]...)
		text = text[i+1:]
	}
}

// EscapeMoses is [AppendMosesEscaped] for strings.
func EscapeMoses(text string) string {
	return string(AppendMosesEscaped(nil, []byte(text)))
}

// UnescapeMoses undoes [EscapeMoses].
func UnescapeMoses(text string) string {
	return mosesUnescaper().Replace(text)
}

var mosesUnescaper = sync.OnceValue(func() *strings.Replacer {
	var pairs []string
	for i, entity := range mosesEntities {
		pairs = append(pairs, entity, mosesSpecial[i:i+1])
	}
	return strings.NewReplacer(pairs...)
})
