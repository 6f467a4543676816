//go:build linux

package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// documentLines is how many lines of a text make a document.
const documentLines = 10

func (s settings) annotate(ctx context.Context) error {
	p := &preparer{settings: s, ctx: ctx}
	model, tokens, testTokens := p.binary(), p.segmented("text.tokens", s.text), p.segmented("test.tokens", s.test)
	asIs := func(line string) string { return line }
	documents := p.written("documents.jsonl", func(w io.Writer) error {
		return cmp.Or(writeDocuments(w, s.text, asIs), writeDocuments(w, s.test, asIs))
	})
	annotate := []string{s.wasl, "annotate", "--model", model}
	// Only the test text is new to the model.
	scores := func(name string, change func(string) string) string {
		input := p.written(name+".jsonl", func(w io.Writer) error { return writeDocuments(w, s.test, change) })
		return filepath.Join(p.made(name, slices.Concat(annotate, []string{"--input", input, "--output"})...),
			"part-00000.jsonl")
	}
	inOrder, shuffled := scores("in-order", asIs), scores("shuffled", shuffler())
	if p.err != nil {
		return p.err
	}
	work := filepath.Join(s.dir, "work")
	output := filepath.Join(work, "output")
	contenders := []*contender{
		{name: "wasl annotate", command: slices.Concat(annotate, []string{"--input", documents, "--output", output})},
		{
			name: "wasl segment", command: []string{s.wasl, "segment", "--scheme", s.scheme, s.text, s.test},
			stdout: output,
		},
		{
			name: "wasl lm score", command: []string{s.wasl, "lm", "score", "--model", model, tokens, testTokens},
			stdout: output,
		},
	}
	for _, c := range contenders {
		c.work = work
	}
	if err := s.race(ctx, contenders...); err != nil {
		return err
	}
	if s.runs > 0 {
		apart := contenders[1].median().seconds + contenders[2].median().seconds
		fmt.Printf("Annotating takes %.2f times as long as the other two together.\n",
			contenders[0].median().seconds/apart)
	}
	return compareRanks(inOrder, shuffled)
}

// shuffler returns a function that shuffles the words of a line.
func shuffler() func(string) string {
	random := rand.New(rand.NewPCG(1, 1))
	return func(line string) string {
		words := strings.Fields(line)
		random.Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
		return strings.Join(words, " ")
	}
}

func writeDocuments(w io.Writer, path string, change func(line string) string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	out, id := bufio.NewWriter(w), 0
	for lines := range slices.Chunk(strings.Split(strings.TrimSpace(string(text)), "\n"), documentLines) {
		for i, line := range lines {
			lines[i] = change(line)
		}
		id++
		if err := json.NewEncoder(out).Encode(map[string]any{"id": id, "text": strings.Join(lines, "\n")}); err != nil {
			return err
		}
	}
	return out.Flush()
}

func compareRanks(inOrderPath, shuffledPath string) error {
	inOrder, err := readPerplexities(inOrderPath)
	shuffled, otherErr := readPerplexities(shuffledPath)
	if err := cmp.Or(err, otherErr); err != nil {
		return err
	}
	better := 0
	for i := range inOrder {
		if inOrder[i] < shuffled[i] {
			better++
		}
	}
	fmt.Printf("%d of the %d test documents, or %.2f%%, rank above their word-shuffled copies.\n",
		better, len(inOrder), 100*float64(better)/float64(len(inOrder)))
	return nil
}

func readPerplexities(path string) (perplexities []float64, _ error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	for records := json.NewDecoder(file); records.More(); {
		var record struct{ Perplexity float64 }
		if err := records.Decode(&record); err != nil {
			return nil, err
		}
		perplexities = append(perplexities, record.Perplexity)
	}
	return perplexities, nil
}
