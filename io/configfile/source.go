package configfile

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/wasl-nlp/wasl/io/corpus"
)

// toUTF8 decodes a config as any text is decoded. Where it has too little Arabic to tell the code page by, and no
// flag could name one, it is taken to be that of Arabic Windows.
func toUTF8(ctx context.Context, path string, data []byte) (text []byte, err error) {
	if utf8.Valid(data) && !bytes.ContainsRune(data, 0) {
		return data, nil
	}
	for _, encoding := range []string{"", "windows-1256"} {
		text, err = decodeLines(ctx, path, data, encoding)
		if err == nil {
			break
		}
	}
	return text, err
}

func decodeLines(ctx context.Context, path string, data []byte, encoding string) (text []byte, _ error) {
	options := corpus.Options{Format: corpus.Text, Encoding: encoding, Verbatim: true, Quiet: true}
	lines, err := corpus.NewScanner(ctx, path, bytes.NewReader(data), options)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	for lines.Scan() {
		text = append(append(text, lines.Bytes()...), '\n')
	}
	if name := lines.Form().Encoding; lines.Err() == nil && !strings.HasPrefix(name, "utf-") {
		slog.WarnContext(ctx, fmt.Sprintf("%s: read as %s; if that is wrong, save it as UTF-8", path, name))
	}
	return text, lines.Err()
}

// withPlainNumbers rewrites numbers and truth values that are in quotation marks or in Arabic digits as YAML
// wants them. A key that takes text still gets their text. It edits the source, so that errors keep their lines.
func withPlainNumbers(data []byte) []byte {
	var document yaml.Node
	if yaml.Unmarshal(data, &document) != nil {
		return data
	}
	isNumber := regexp.MustCompile(`^(-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?|true|false|True|False)$`).MatchString
	lines := strings.SplitAfter(strings.TrimPrefix(string(data), "\uFEFF"), "\n")
	for _, node := range slices.Backward(scalars(nil, &document)) {
		plain := strings.Map(asciiDigit, strings.TrimSpace(node.Value))
		if !isNumber(plain) || node.Line > len(lines) {
			continue
		}
		line := []rune(lines[node.Line-1])
		column := min(node.Column-1, len(line))
		for _, quote := range []string{`"`, `'`, ""} {
			if rest, found := strings.CutPrefix(string(line[column:]), quote+node.Value+quote); found {
				lines[node.Line-1] = string(line[:column]) + plain + rest
				break
			}
		}
	}
	return []byte(strings.Join(lines, ""))
}

// scalars appends the values below a node, without the keys.
func scalars(found []*yaml.Node, node *yaml.Node) []*yaml.Node {
	if node.Kind == yaml.ScalarNode {
		return append(found, node)
	}
	for i, child := range node.Content {
		if node.Kind != yaml.MappingNode || i%2 == 1 {
			found = scalars(found, child)
		}
	}
	return found
}

func asciiDigit(r rune) rune {
	switch {
	case '٠' <= r && r <= '٩':
		return r - '٠' + '0'
	case r == '٫':
		return '.'
	}
	return r
}
