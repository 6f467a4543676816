package ngram

import (
	"bytes"
	"context"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/base/extsort"
)

func TestTheAssemblerWritesWhatTheBuilderDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order := rapid.IntRange(1, 5).Draw(t, "order")
		tb := drawTextbook(t, order)
		want := tb.build(t, order)
		a, err := NewAssembler(order, want.Words(), &extsort.Space{},
			rapid.SampledFrom([]int{500, 1 << 20}).Draw(t, "memory"))
		if err != nil {
			t.Fatal(err)
		}
		for n := 1; n <= order; n++ {
			w := a.NewWriter(n)
			for text, weights := range tb {
				if words := strings.Fields(text); len(words) == n {
					w.Add(&Gram{Words: w.IDs(words), LogProb: weights[0], Backoff: weights[1]}, 1)
				}
			}
			w.Close()
		}
		var got bytes.Buffer
		if _, err := a.Finish(context.Background(), &got, want.Meta()); err != nil {
			t.Fatal(err)
		}
		if err := FillGaps("got", got.Bytes()); err != nil || !bytes.Equal(got.Bytes(), plain(t, want)) {
			t.Fatalf("%v\ngot:\n%x\nwant:\n%x", err, got.Bytes(), plain(t, want))
		}
	})
}
