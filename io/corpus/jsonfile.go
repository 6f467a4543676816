package corpus

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/transform"
)

var (
	jsonStart = lazyRegexp(`^\s*(\[\s*)*(\{\s*\}[\s,]*)*\{\s*"(\\.|[^"\\])*"\s*:`)
	// An array, or an object that its first line leaves open.
	jsonDocument = lazyRegexp(`^\s*(\[|\{([^\r\n]*[\[{,])?[ \t]*[\r\n])`)
)

func looksJSON(head []byte) bool { return jsonStart().Match(head) }

// eachJSONRecord cuts JSON into records: its lines, or the objects that follow one another, in arrays or not.
func (r *reader) eachJSONRecord(text stream, head []byte, each lineFunc) error {
	if jsonDocument().Match(head) {
		return r.eachJSONObject(text, startsWith(bytes.TrimSpace(head), "["), each)
	}
	return r.eachJSONLine(text, each)
}

func (r *reader) eachJSONLine(text stream, each lineFunc) error {
	return r.eachLine(text, func(number int, line []byte) error {
		if len(bytes.TrimSpace(line)) == 0 {
			return nil
		}
		return each(number, line)
	})
}

func (r *reader) eachJSONObject(text io.Reader, inArrays bool, each lineFunc) error {
	window := &io.LimitedReader{R: transform.NewReader(text, new(nonFiniteAsNull)), N: maxLineBytes}
	decoder := json.NewDecoder(window)
	for number := 1; ; number++ {
		record, err := nextJSONRecord(decoder, inArrays, number == 1)
		switch {
		case err != nil && window.N == 0:
			return r.errorAt(number, "the record is longer than the limit of %d MiB; "+
				"write the elements of its array as JSON Lines, for example with jq -c '.data[]'", maxLineBytes>>20)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("record %d: the JSON is truncated or invalid: %w", number, err)
		}
		if err := each(number, record); err != nil {
			return err
		}
		window.N = maxLineBytes
	}
}

// nextJSONRecord returns io.EOF only where the JSON may end.
func nextJSONRecord(decoder *json.Decoder, inArrays, isFirst bool) (record json.RawMessage, err error) {
	if inArrays && isFirst {
		err = openArray(decoder)
	}
	for err == nil && inArrays && !decoder.More() {
		if _, err := decoder.Token(); err != nil {
			return nil, unexpected(err)
		}
		err = openArray(decoder)
	}
	if err != nil {
		return nil, err
	}
	err = decoder.Decode(&record)
	if inArrays {
		err = unexpected(err)
	}
	return record, err
}

func openArray(decoder *json.Decoder) error {
	token, err := decoder.Token()
	if err == nil && token != json.Delim('[') {
		return errors.New("more follows the end of the array")
	}
	return err
}

// unexpected is the error of a read that must not meet the end.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
