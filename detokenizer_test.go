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

func ExampleDetokenizer() {
	// With Build set to the output of wasl build, it would use that table and language model too.
	detokenizer, err := wasl.NewDetokenizer(context.Background(),
		wasl.DetokenizerOptions{Scheme: "D3", Punctuation: true})
	if err != nil {
		log.Fatal(err)
	}
	defer detokenizer.Close()

	text, err := detokenizer.Detokenize("و+ كتبوا ل+ ال+ لجنة عن ال+ علاقة +نا .")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(text)
	fmt.Println(detokenizer.Repairs())
	// Output:
	// وكتبوا للجنة عن علاقتنا.
	// map[article with pronoun:1]
}

func TestDetokenizerJoinsNothingAcrossLines(t *testing.T) {
	d, err := wasl.NewDetokenizer(t.Context(), wasl.DetokenizerOptions{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := d.Detokenize("قرأ و+\nكتاب\r\n\n+هم\n")
	if want := "قرأ و\nكتاب\r\n\nهم\n"; got != want || err != nil {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
	if err := d.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := d.Detokenize("كتاب"); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("after Close: got %v, want %v", err, fs.ErrClosed)
	}
}
