package experiment

import (
	"os"
	"strings"
	"testing"
)

func TestDryRunCountsWhatSystemsShareOnce(t *testing.T) {
	config := loadSample(t)
	config.Comparisons = []Comparison{{Systems: []System{
		{Name: "first", Scheme: "TB"},
		{Name: "another detokenizer", Scheme: "TB", Method: "T+R+LM"},
		{Name: "another order", Scheme: "TB", Order: 7, Method: "T+R+LM"},
		{Name: "another scheme", Scheme: "D3"},
	}}}
	f, err := DryRun(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	first, detokenizer, order, scheme := f.Systems[0], f.Systems[1], f.Systems[2], f.Systems[3]
	if first.Tables == 0 || detokenizer != (SystemForecast{Name: detokenizer.Name}) || scheme.Tables == 0 ||
		order.Tables != 0 || order.LanguageModels <= first.LanguageModels || f.Scratch == 0 {
		t.Errorf("got %+v", f)
	}
	if written, _ := os.ReadDir(config.Output); len(written) > 0 {
		t.Errorf("it wrote %v", written)
	}
	config.Monolingual = []string{"missing.txt"}
	if _, err := DryRun(t.Context(), config); err == nil || !strings.Contains(err.Error(), "missing.txt") {
		t.Errorf("a missing file gave %v", err)
	}
}
