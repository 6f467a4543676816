package wasl_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"testing"

	"github.com/wasl-nlp/wasl"
)

func ExampleLanguageModel() {
	model, err := wasl.OpenLanguageModel(context.Background(), "testdata/small.arpa")
	if err != nil {
		log.Fatal(err)
	}
	defer model.Close()

	var total wasl.Score
	for _, sentence := range []string{"و+ قرأ كتاب +ها", "قرأ رسالة"} {
		score, err := model.Score(sentence)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(score.LogProb, score.OOVs)
		total.Add(score)
	}
	fmt.Printf("perplexity %.2f, %.2f without OOVs\n", total.Perplexity(), total.PerplexityWithoutOOVs())
	// Output:
	// -2 0
	// -4.5 1
	// perplexity 6.49, 4.05 without OOVs
}

func TestClosedLanguageModelRefusesToScore(t *testing.T) {
	model, err := wasl.OpenLanguageModel(t.Context(), "testdata/small.arpa")
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(model.Close(), model.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := model.Score("قرأ"); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("got %v, want %v", err, fs.ErrClosed)
	}
}
