package inflect

import (
	"strings"
	"sync"

	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

// dialectWords are frequent in Egypt, the Gulf, Iraq or the Levant, and all but absent from the standard language.
const dialectWords = `
اللي مش مو ده دا كده كدا ايه ليه ازاي فين عشان علشان عايز عاوز عايزه عايزة دلوقتي لسه برضه برضو اوي
مفيش بتاع احنا انتي انتو انته ليش شو وش ايش شنو شلون وين منين وايد هيك هيج هلق هسه هون بدي بدك وياك وياي
كلش هواي اكو ماكو شكد شوي شويه كتير كمان بس بعدين ليك بيه معاك معايا هاي هاد هيدا شي يلا كويس`

var dialectKeys = sync.OnceValue(func() map[uint64]bool {
	keys := map[uint64]bool{}
	for word := range strings.FieldsSeq(dialectWords) {
		keys[arabic.Key(word)], keys[arabic.Key("و"+word)] = true, true
	}
	return keys
})

// IsDialectal reports whether a word, in any spelling, shows that a text is in a dialect.
func IsDialectal(word string) bool {
	const longest = 7 * arabic.LetterSize
	return len(word) <= longest && !strings.HasPrefix(word, "آ") && dialectKeys()[arabic.Key(word)]
}
