package report_test

import (
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/io/report"
)

func TestCorpusTextStaysText(t *testing.T) {
	var page strings.Builder
	if err := report.Write(&page, samplePage()); err != nil {
		t.Fatal(err)
	}
	for _, unwanted := range []string{"<script", "<img", "NaN", "ZgotmplZ", "http://", "https://"} {
		if strings.Contains(page.String(), unwanted) {
			t.Errorf("the page holds %q", unwanted)
		}
	}
	if got := strings.Count(page.String(), "&lt;script&gt;"); got != 4 {
		t.Errorf("the markup is shown %d times, want 4: as caption, cell, label and warning", got)
	}
}
