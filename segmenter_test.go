package wasl_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"sync"
	"testing"

	"github.com/wasl-nlp/wasl"
)

func ExampleSegmenter() {
	segmenter, err := wasl.NewSegmenter(context.Background(), wasl.SegmenterOptions{Scheme: "D3", Norm: "enr"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(segmenter.Segment("وسيعودون الى مكتبتهم بالقطار."))
	// Output: و+ س+ يعودون إلى مكتبة +هم ب+ ال+ قطار .
}

func TestSegmenterCleansEachLineFromManyGoroutines(t *testing.T) {
	segmenter, err := wasl.NewSegmenter(t.Context(), wasl.SegmenterOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const text, want = "\u200fوكتابُها\r\n\nﻟﻠﺠﻨﺔ\n", "و+ كتاب +ها\n\nل+ اللجنة\n"
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if got := segmenter.Segment(text); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
	group.Wait()
}

func TestNewSegmenterNamesWhatIsWrong(t *testing.T) {
	for want, options := range map[string]wasl.SegmenterOptions{
		`scheme "D9"`:  {Scheme: "D9"},
		`norm "full"`:  {Norm: "full"},
		"absent.model": {Model: "absent.model"},
	} {
		if _, err := wasl.NewSegmenter(t.Context(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error about %s", options, err, want)
		}
	}
}
