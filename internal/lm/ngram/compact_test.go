package ngram

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func compact(t rapid.TB, m *Model) []byte {
	var data bytes.Buffer
	if err := EncodeCompact(&data, m, m.Meta()); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// zipfModel has n-grams with hundreds of children, and more weights than a codebook.
func zipfModel(t testing.TB) *Model {
	const words = 700
	random := rand.New(rand.NewPCG(1, 2))
	zipf, tb := rand.NewZipf(random, 1.1, 1, words-1), textbook{BeginWord: {-99}, EndWord: {-1}}
	weights := func() [2]float32 {
		return [2]float32{-5 * random.Float32(), -float32(random.IntN(2)) * random.Float32()}
	}
	for word := range words {
		tb[fmt.Sprint(word)] = weights()
	}
	for range 20000 {
		gram := []string{fmt.Sprint(zipf.Uint64()), fmt.Sprint(zipf.Uint64()), fmt.Sprint(zipf.Uint64())}
		tb[strings.Join(gram, " ")], tb[strings.Join(gram[1:], " ")] = weights(), weights()
	}
	return tb.build(t, 3)
}

func TestCompactKeepsEveryNGramWithNearlyItsWeights(t *testing.T) {
	m := zipfModel(t)
	data := compact(t, m)
	if size := len(plain(t, m)); 2*len(data) > size+int(m.levels[1].start) {
		t.Errorf("%d bytes, against %d for the plain form", len(data), size)
	}
	// Through the plain form again, which must keep what the compact one has.
	for _, small := range []*Model{load(t, data), load(t, plain(t, load(t, data)))} {
		for order := 1; order <= 3; order++ {
			next, stop := iter.Pull(small.Grams(order))
			for want := range m.Grams(order) {
				got, _ := next()
				isContext := func(g *Gram) bool { return math.Float32bits(g.Backoff) != 0 }
				distance := max(math.Abs(float64(got.LogProb-want.LogProb)),
					math.Abs(float64(got.Backoff-want.Backoff)))
				if !slices.Equal(got.Words, want.Words) || distance > 0.06 || isContext(got) != isContext(want) {
					t.Fatalf("got %+v, want %+v", got, want)
				}
			}
			stop()
		}
	}
}

func TestDamageToACompactModelIsNoPanic(t *testing.T) {
	whole := compact(t, smallModel(t))
	noticed := 0
	for at := range whole {
		data := bytes.Clone(whole)
		data[at] ^= 0xa5
		m, err := Load("x.lm", data, nil)
		if err == nil {
			ScoreSentence(m, []string{"a", "b", "a"})
			err = m.Verify()
		}
		if err != nil {
			noticed++
		}
	}
	if header := int(smallModel(t).levels[0].start); noticed <= header {
		t.Errorf("%d changes were noticed, and the header alone has %d bytes", noticed, header)
	}
}
