package analyser

import (
	"embed"
	"io/fs"
	"strings"

	"github.com/wasl-nlp/wasl/internal/morphology/treebank"
	"github.com/wasl-nlp/wasl/internal/text/arabic"
)

//go:embed examples
var exampleFiles embed.FS

var exampleConventions = treebank.Conventions{SplitsArticle: true, RestoresBases: true}

// Examples returns the model-labelled words and phrases that every model is
// trained on besides its treebanks. A file has one phrase a line, or several
// separated by a bar; a line that starts with a bar lists single words. A word is
// written as its D3 tokens joined by plus signs: و+مكتبة+هم. Where the rules cannot
// tell its spelling, that comes first: أبناؤه=أبناء+ه.
func Examples() treebank.Treebank { return readExamples("examples/*.txt") }

// DialectExamples returns those that the dialect model is trained on as well.
func DialectExamples() treebank.Treebank { return readExamples("examples/dialects/*.txt") }

func readExamples(pattern string) (bank treebank.Treebank) {
	files, _ := fs.Glob(exampleFiles, pattern) // embedded files cannot fail
	for _, name := range files {
		data, _ := exampleFiles.ReadFile(name)
		for line := range strings.Lines(string(data)) {
			if strings.HasPrefix(line, "#") {
				continue
			}
			phrases := strings.Split(line, "|")
			if words, ok := strings.CutPrefix(line, "|"); ok {
				phrases = strings.Fields(words)
			}
			for _, phrase := range phrases {
				if sentence := parseExample(phrase); len(sentence) > 0 {
					bank = append(bank, sentence)
				}
			}
		}
	}
	return bank
}

func parseExample(phrase string) (sentence treebank.Sentence) {
	for word := range strings.FieldsSeq(phrase) {
		surface, segmented, spelt := strings.Cut(word, "=")
		if !spelt {
			segmented, surface = word, spellExample(word)
		}
		token := treebank.Token{Surface: surface}
		for form := range strings.SplitSeq(segmented, "+") {
			token.Segments = append(token.Segments, treebank.Segment{Form: form})
		}
		sentence = append(sentence, token)
	}
	return sentence
}

var exampleRules = strings.NewReplacer(
	"ل+ال+ل", "لل", "ل+ال+", "لل", "على+", "علي", "إلى+", "إلي", "لدى+", "لدي",
	"ة+", "ت", "ى+", "ا", "وا+", "و", "اء+", "ائ", "+", "")

func spellExample(segmented string) string {
	if !arabic.IsWord(strings.ReplaceAll(segmented, "+", "")) {
		return segmented
	}
	return exampleRules.Replace(segmented)
}
