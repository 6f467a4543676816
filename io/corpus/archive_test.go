package corpus

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/charmap"
)

func packed(kind, content string) string {
	var buffer bytes.Buffer
	var w io.WriteCloser
	switch kind {
	case "gzip":
		w = gzip.NewWriter(&buffer)
	case "zstd":
		w = must(zstd.NewWriter(&buffer))
	case "xz":
		w = must(xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&buffer))
	case "lz4":
		w = lz4.NewWriter(&buffer)
	}
	must(io.WriteString(w, content))
	must(0, w.Close())
	return buffer.String()
}

// archived takes names and contents in turn.
func archived(kind string, members ...string) string {
	var buffer bytes.Buffer
	zipped, tarred := zip.NewWriter(&buffer), tar.NewWriter(&buffer)
	for i := 0; i < len(members); i += 2 {
		name, content := members[i], members[i+1]
		if kind == "zip" {
			must(io.WriteString(must(zipped.Create(name)), content))
		} else {
			must(0, tarred.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))}))
			must(io.WriteString(tarred, content))
		}
	}
	must(0, map[string]io.Closer{"zip": zipped, "tar": tarred}[kind].Close())
	return buffer.String()
}

// Go has no bzip2 writer. This holds "نص\n".
var bzipped = string(must(hex.DecodeString("425a6839314159265359dd75fbc1000002404a0010010002000060200030cd00c1a500e2ee48a70a121baebf7820")))

func archiveExamples() []example {
	members := []string{"a.txt", twin, "._a.txt", "\x00\x05", "d/b.csv.gz", packed("gzip", "id,text\n1,نص\n")}
	return []example{
		{name: "gzip", content: packed("gzip", twin) + packed("gzip", twin), want: twin + twin},
		{name: "zstd", content: packed("zstd", twin) + packed("zstd", twin), want: twin + twin},
		{name: "xz", content: packed("xz", twin), want: twin},
		{name: "lz4", content: packed("lz4", twin), want: twin},
		{name: "bzip2", content: bzipped + bzipped, want: "نص\nنص\n"},
		{
			name: "twice", content: packed("zstd", packed("gzip", encoded(charmap.Windows1256, twin))), want: twin,
			note: "windows-1256",
		},
		{name: "misnamed.gz", content: twin, want: twin},
		{name: "empty.gz", err: "truncated"},
		{
			name: "zip", content: archived("zip", members...), want: twin + "نص\n",
			note: "zip/d/b.csv.gz: the text is read from",
		},
		{
			name: "tgz", content: packed("gzip", archived("tar", members...)), want: twin + "نص\n",
			note: "tgz/d/b.csv.gz",
		},
		{name: "member", content: archived("zip", "a", twin+"\xFF"), err: "member/a:4: "},
		{name: "docx", content: archived("zip", "[Content_Types].xml", ""), err: "office document"},
		{name: "7z", content: "7z\xBC\xAF\x27\x1C", err: "unpack it first"},
		{
			name:    "nested",
			content: packed("gzip", archived("tar", "a", archived("zip", "b", packed("xz", packed("lz4", twin))))),
			err:     "nested deeper",
		},
	}
}

func TestArchives(t *testing.T) { check(t, archiveExamples()) }

func TestAWindowPastTheLimitIsNoDamage(t *testing.T) {
	const headerAt, windowAt, checksumAt, oneGiB = 12, 16, 20, 36 // of the first block
	file := []byte(packed("xz", twin))
	file[windowAt] = oneGiB
	binary.LittleEndian.PutUint32(file[checksumAt:], crc32.ChecksumIEEE(file[headerAt:checksumAt]))
	check(t, []example{{name: "xz", content: string(file), err: "xz window is above the limit"}})
}

func TestEveryTruncationIsAnError(t *testing.T) {
	for name, whole := range map[string]string{
		"gzip": packed("gzip", twin), "zstd": packed("zstd", twin), "xz": packed("xz", twin),
		"lz4": packed("lz4", twin), "bzip2": bzipped,
		"zip": archived("zip", "a", twin), "tgz": packed("gzip", archived("tar", "a", twin)),
		"tar": archived("tar", "a", twin, "b", twin),
	} {
		signatureEnd := 10
		if name == "tar" {
			signatureEnd = 265
		}
		for size := signatureEnd; size < len(whole); size++ {
			got := scan(t, name, strings.NewReader(whole[:size]), Options{})
			if got.err == nil || !strings.Contains(got.err.Error(), "truncated") {
				t.Errorf("%s cut to %d of %d bytes: got %q, %v", name, size, len(whole), got.text, got.err)
			}
		}
	}
}

func TestExpansionIsLimited(t *testing.T) {
	text := strings.Repeat("ب\n", 1<<20)
	frame := packed("zstd", text)
	got, err := io.ReadAll(must(Decompress(strings.NewReader(frame + frame))))
	if err != nil || string(got) != text+text {
		t.Errorf("a small file that repeats itself gave %d bytes, %v", len(got), err)
	}
	bomb := scan(t, "bomb", endless(frame), Options{})
	if !errors.Is(bomb.err, errExpansion) || len(bomb.text) > len(text) {
		t.Errorf("got %v after %d bytes", bomb.err, len(bomb.text))
	}
}
