package corpus

import (
	"bytes"
	"encoding/csv"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/parquet-go/parquet-go"
	"pgregory.net/rapid"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

const (
	two      = "جملة أولى\nقال \"نعم\", ثم سكت\n"
	twoPairs = "جملة أولى\tA first one\nقال \"نعم\", ثم سكت\tHe said so\n"
	quoted   = `"قال ""نعم"", ثم سكت"`
	guessed  = "is read from field"
)

var (
	named = Options{Field: "body"}
	pairs = Options{Pairs: true}
)

var tableExamples = []example{
	{name: "a.csv", content: "id,body\n1,جملة أولى\n2," + quoted + "\n", options: named, want: two},
	{name: "guessed.csv", content: "id,body\n1,جملة أولى\n2," + quoted, want: two, note: guessed},
	{
		name:    "excel.CSV",
		content: "\uFEFFsep=;\r\nReport;\r\n\r\nid; Body \r\n1;جملة أولى\r\n;\r\n2;" + quoted + ";\r\n", options: named,
		want: two, note: "header",
	},
	{name: "two headers.csv", content: "key,value\nid,body\n1,أ\n", options: named, want: "أ\n", note: "header"},
	{name: "pandas.csv", content: ",body\n0,جملة أولى\n1," + quoted + "\n", options: named, want: two},
	{name: "arabic header.csv", content: "الرقم,المتن\n1,جملة أولى\n2," + quoted + "\n", want: two, note: "header"},
	{name: "no header.csv", content: "1,جملة أولى\n2," + quoted + "\n", options: Options{Field: "2"}, want: two},
	{name: "one column.csv", content: "text\nجملة أولى\n" + quoted + "\n", want: two},
	{name: "one bare column.csv", content: "جملة أولى\nقال \"نعم\", ثم سكت\n", want: two},
	{name: "bare marks.csv", content: "id,body\n1,قال \"لا\" له\n2,\n", options: named, want: "قال \"لا\" له\n\n"},
	{
		name: "breaks.csv", content: "id,body\n1,\"أ\n\nب\"\n2,ت\n", options: named, want: "أ ب\nت\n",
		note: "--split-sentences",
	},
	{
		name: "split.csv", content: "id,body\n1,\"أ\n\nب\"\n", options: Options{Field: "body", SplitSentences: true},
		want: "أ\nب\n",
	},
	{
		name: "unquoted.tsv", content: "1\t\"أ ب\n2\tت ث\"\n3\t\"ج\"\n", options: Options{Field: "2"},
		want: "\"أ ب\nت ث\"\n\"ج\"\n",
	},
	{name: "excel.tsv", content: "id\tbody\n1\tجملة أولى\n2\t" + quoted + "\n", options: named, want: two},
	{name: "all quoted.tsv", content: "\"id\"\t\"body\"\n\"1\"\t\"أ\"\n", options: named, want: "أ\n"},
	{
		name: "excel breaks.tsv", content: "id\tbody\n1\t\"أ\nب\"\n2\tت\n", options: named, want: "أ ب\nت\n",
		note: "line breaks",
	},
	{name: "unnamed", content: "id|body\n1|أ\n", options: named, want: "أ\n"},
	{name: "unasked", content: "1\tأ\n2\tب\n", want: "1 أ\n2 ب\n", note: "--field picks a column"},
	{name: "unasked csv", content: "id,body\n1,أ\n", want: "id,body\n1,أ\n", note: "--field"},
	{name: "indented", content: "\tأ\n\tب\n", want: "أ\nب\n"},
	{name: "prose", content: "أ, ب\nت\nث\n", options: named, want: "أ, ب\nت\nث\n", note: "has no field"},
	{name: "as text.tsv", content: "1\tأ\n", options: Options{Format: Text, Verbatim: true}, want: "1\tأ\n"},
	{
		name: "pairs.tsv", content: "A first one\tجملة أولى\nHe said so\tقال \"نعم\", ثم سكت\n", options: pairs,
		want: twoPairs, note: guessed,
	},
	{
		name: "pairs.txt", content: strings.ReplaceAll(twoPairs, "\t", " ||| "), options: pairs, want: twoPairs,
		note: guessed,
	},
	{
		name: "codes.tsv", content: "7\tara\tصباح الخير\n8\tara\tمساء النور\n", want: "صباح الخير\nمساء النور\n",
		note: guessed,
	},
	{name: "one row.tsv", content: "7\tar\tأهلا\n", options: Options{Field: "3"}, want: "أهلا\n"},
	{
		name: "languages.tsv", content: "ara\tأهلا\neng\thello\n", options: Options{Field: "2", Foreign: true},
		want: "أهلا\nhello\n",
	},
	{name: "kinds.csv", content: "text,أ\ntext,ب\n", want: "أ\nب\n", note: guessed},
	{name: "first is a name.csv", content: "1,نص\n2,ب\n", want: "نص\nب\n", note: guessed},
	{name: "odd id.csv", content: "x9,وصل القطار.\n2,ب\n3,ت\n", want: "وصل القطار.\nب\nت\n", note: guessed},
	{name: "arabic name.csv", content: "النص\nأ\n", want: "أ\n", note: `"النص" is read as the header`},
	{
		name:    "comments.csv",
		content: strings.Repeat("# a \"remark\n", 12) + "# by me, today\nid,body\n1,أ\n# الجزء الثاني\n#end\n2,ب\n",
		options: named, want: "أ\nب\n", note: `"comments" is left out`,
	},
	{name: "marked header.tsv", content: "# id\ttext\n1\tأ\n", want: "أ\n", note: guessed},
	{
		name: "hashtags.csv", content: "#وسم أول,1\n\"سطر\n# ثان\",2\n#وسم,3\n", want: "#وسم أول\nسطر # ثان\n#وسم\n",
		note: guessed,
	},
	{
		name: "footer.csv", content: "id,body,n\n1,أ,1\n2,ب,1\n\nTotal,2\nالمصدر: الوزارة\n", options: named,
		want: "أ\nب\n", note: `"the footer"`,
	},
	{
		name: "long footer.csv", content: "id,body\n1,أ\n2,ب\n\nSource: a, b, c\n", options: named, want: "أ\nب\n",
		note: "footer",
	},
	{
		name: "no footer.csv", content: "id,body\n1,أ\nب\n3,ت\n", options: named,
		err: "no footer.csv:3: the row has 1 cells",
	},
	{
		name: "cut short.csv", content: "id,body,n\n1,أ,1\n2,ب", options: named,
		err: "cut short.csv:3: the row has 2 cells",
	},
	{name: "bad guess.csv", content: "text,body\nأ,ب ت\n", err: `not in field "text", but in "body"`},
	{name: "ambiguous.csv", content: "title,body\nأ,ب\n", err: `pick one with --field: "title", "body"`},
	{name: "absent.csv", content: "id,title\n1,أ\n", options: named, err: `no field "body"`},
	{name: "ragged.csv", content: "id,body\n1,أ\n2,ب,ت\n", options: named, err: "ragged.csv:3: the row has 3 cells"},
	{
		name: "skipped.csv", content: "id,body\n1,\"أ\" ب\n2,ت\n", options: Options{Field: "body", SkipBad: true},
		want: "!malformed\nت\n",
	},
	{
		name: "unclosed.csv", content: "id,body\n1,أ\n2,\"ب\n3,\"ت\"\n", options: Options{Field: "body", SkipBad: true},
		err: "unclosed.csv:3: a quotation mark",
	},
}

const (
	nist = `<?xml version="1.0"?><!DOCTYPE mteval SYSTEM "mteval.dtd"><mteval>
<refset refid=r1><DOC docid="d"><hl><seg id=1> أ & ب &amp; ?x&copy=1 </seg></hl>
<p><seg id=2></seg><seg id="3">1 < 2 <UNK> <i>ت</i>
  ث <b</seg></p></DOC></refset>
<refset refid=r2><doc docid="d"><seg id=1>ج</seg></doc></refset></mteval>`
	gigaword = `<DOC id="X_1" type="story">
<DOCNO>7</DOCNO>
<HEADLINE>
عنوان
</HEADLINE>
<TEXT>
<P>
فقرة على
سطرين &AMP; أكثر
</P>
<P>بلا نهاية
<P>أخيرة
</TEXT>
</DOC>
<doc id="2" title="ويكي">
سطر

آخر
</doc>`
	wiki = `<doc id="1" url="u?a=1" title="a "<b">
أ <!-- ب
<header>ت <i j="ث
ج" > ح -->
</doc>
<doc id="2" revid="3" url="u" title="b">
خ<br>د <?x
</doc>
`
	tmx = `<?xml version="1.0" encoding="UTF-16"?><tmx><header><note>لا</note></header><body>
<tu><prop>لا</prop><tuv xml:lang="en-GB"><seg>A <hi>first</hi> one</seg></tuv>
<tuv lang="AR_eg"><seg>جملة <bpt i="1">&lt;b></bpt>أولى<ept i="1">&lt;/b></ept><ph/></seg></tuv></tu>
<tu><tuv xml:lang="ar"><seg>قال &quot;نعم&#34;, <![CDATA[ثم سكت]]></seg></tuv><tuv xml:lang="en"><seg>He said so</seg></tuv></tu>
</body></tmx>`
	madamira = `<madamira_output><out_seg><preprocessed>وقلمه</preprocessed>
<word><tokenized scheme="ATB"><tok form0="و+"/><tok form0="قلم"/><tok form0="+ه"/></tokenized><tokenized scheme="D1"><tok form0="لا"/></tokenized></word>
</out_seg></madamira_output>`
)

var markupExamples = []example{
	{
		name: "nist", content: nist, options: Options{Foreign: true},
		want: "أ & ب & ?x&copy=1\n\n1 < 2 <UNK> <i>ت</i> ث <b\nج\n",
	},
	{name: "one reference", content: nist, options: Options{Field: "r2"}, want: "ج\n", note: `"r1" is left out`},
	{name: "no such reference", content: nist, options: Options{Field: "r3"}, err: `["r1" "r2"]`},
	{
		name: "gigaword", content: gigaword, want: "عنوان\nفقرة على سطرين & أكثر\nبلا نهاية\nأخيرة\nسطر\nآخر\n",
		note: `"attributes"`,
	},
	{
		name: "gigaword with cr", content: strings.ReplaceAll(gigaword, "\n", "\r"),
		want: "عنوان\nفقرة على سطرين & أكثر\nبلا نهاية\nأخيرة\nسطر\nآخر\n", note: `"attributes"`,
	},
	{name: "cut", content: gigaword[:len(gigaword)-6], err: "cut:15: <doc> is never closed"},
	{name: "tmx", content: tmx, want: two, note: `"note", "prop" is left out`},
	{name: "tmx pairs", content: tmx, options: pairs, want: twoPairs, note: "left out"},
	{
		name: "tmx language", content: tmx, options: Options{Field: "fr"},
		err: `:2: the unit has no text in language "fr", only in ["en-GB" "AR_eg"]`,
	},
	{name: "madamira", content: madamira, want: "وقلمه\n", note: "left out"},
	{
		name: "madamira tokens", content: madamira, options: Options{Field: "atb", Foreign: true}, want: "و+ قلم +ه\n",
		note: "left out",
	},
	{name: "madamira scheme", content: madamira, options: Options{Field: "D3"}, err: `"ATB", "D1"`},
	{name: "unknown", content: "<?xml version='1.0'?><book><Body>أ</Body></book>", err: "--field"},
	{
		name: "element", content: "<?xml version='1.0'?><book><Body>أ<br/><b>ب</b></Body><x>لا</x><Body/></book>",
		options: named, want: "أ ب\n\n", note: `"x" is left out`,
	},
	{
		name: "less than", content: "<DOC>\nإذا x<y فهو\nأصغر <!و z>1 a<b and c>d\n</DOC>",
		options: Options{Foreign: true}, want: "إذا x<y فهو\nأصغر <!و z>1 a<b and c>d\n",
	},
	{
		name: "wiki", content: wiki, options: Options{Foreign: true},
		want: "أ <!-- ب\nت <i j=\"ث\nج\" > ح -->\nخ د <?x\n",
	},
	{name: "comment", content: "<DOC>أ <!-- <P>ب --></DOC>", want: "أ\n", note: `"comments"`},
	{name: "open comment", content: "<DOC>\nأ <!-- ب</DOC>", err: "open comment:2: a comment"},
	{
		name: "html", content: "<html><p hidden class='a>b'>أ<BR>س<ص</p ></html>", options: Options{Field: "p"},
		want: "أ س<ص\n",
	},
	{name: "ttml", content: `<tt xmlns="x"><body><p begin="1s">أ<br/><span>ب</span></p></body></tt>`, want: "أ ب\n"},
	{
		name: "sami", content: "<SAMI><BODY><SYNC Start=1><P Class=AR>أ\n<SYNC Start=2><P>ب</BODY></SAMI>",
		want: "أ\nب\n",
	},
	{
		name: "entities", content: `<!DOCTYPE tmx [<!ENTITY a "b">]><tmx></tmx>`, options: Options{Format: TMX},
		err: "entities",
	},
}

func parquetExamples() []example {
	type sides struct {
		Ar *string `parquet:"ar,dict"`
		En string  `parquet:"en"`
	}
	type row struct {
		ID    int
		Tags  []string
		Sides sides `parquet:"translation"`
	}
	var file bytes.Buffer
	must(0, parquet.Write(&file, []row{{1, []string{"أ", "ب"}, sides{new("جملة"), "one"}}, {2, nil, sides{nil, "two"}}},
		parquet.MaxRowsPerRowGroup(1)))
	return []example{
		{
			name: "parquet", content: file.String(), options: Options{Field: "translation.ar"}, want: "جملة\n\n",
			note: `"Tags" is left out`,
		},
		{
			name: "pairs", content: packed("gzip", file.String()), options: pairs, want: "جملة\tone\n\ttwo\n",
			note: guessed,
		},
		{name: "absent", content: file.String(), options: named, err: `"translation.ar", "Tags", "translation.en"`},
		{
			name: "strings", content: file.String(), options: Options{Field: "Tags"}, want: "أ ب\n\n",
			note: "line breaks",
		},
		{name: "cut", content: file.String()[:file.Len()-9], err: "cut short"},
	}
}

func TestTables(t *testing.T)  { check(t, tableExamples) }
func TestMarkup(t *testing.T)  { check(t, markupExamples) }
func TestParquet(t *testing.T) { check(t, parquetExamples()) }

func TestSegmentsKnowTheirPlace(t *testing.T) {
	s := must(NewScanner(t.Context(), "nist", strings.NewReader(nist), Options{Verbatim: true}))
	defer s.Close()
	var got [][4]any
	for s.Scan() {
		system, doc, id := s.Segment()
		got = append(got, [4]any{s.Line(), system, doc, id})
	}
	want := [][4]any{{2, "r1", "d", "1"}, {3, "r1", "d", "2"}, {3, "r1", "d", "3"}, {5, "r2", "d", "1"}}
	if !cmp.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWhatEncodingCSVWritesIsReadBack(t *testing.T) {
	cell := rapid.StringOf(rapid.RuneFrom([]rune(`ابت a,;|" ` + "\t")))
	rapid.Check(t, func(t2 *rapid.T) {
		var file bytes.Buffer
		w := csv.NewWriter(&file)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;")).Draw(t2, "delimiter"), rapid.Bool().Draw(t2, "crlf")
		rows, want := [][]string{{"id", "body", "more"}}, ""
		for _, text := range rapid.SliceOf(cell).Draw(t2, "texts") {
			rows, want = append(rows, []string{"7", text, cell.Draw(t2, "more")}), want+text+"\n"
		}
		must(0, w.WriteAll(rows))
		if got := scan(t, "a.csv", &file, Options{Field: "body", Verbatim: true}); got.err != nil || got.text != want {
			t2.Errorf("got %q, %v; want %q", got.text, got.err, want)
		}
	})
}

func TestParquetOfOtherWriters(t *testing.T) {
	const script = `
import duckdb, pyarrow, pyarrow.parquet
table = pyarrow.table({"id": range(5000), "body": [f"سطر {i}" if i % 7 else None for i in range(5000)],
    "turns": [[{"say": "نعم", "words": ["أ", "ب"]}, {"say": f"لا {i}"}] if i % 2 else [] for i in range(5000)]})
for codec in ["none", "snappy", "gzip", "brotli", "zstd", "lz4"]:
    pyarrow.parquet.write_table(table, codec, compression=codec, row_group_size=1500, data_page_size=999,
	use_dictionary=codec == "snappy")
duckdb.sql("copy (from read_parquet('zstd')) to 'duck' (format parquet)")
`
	python := exec.CommandContext(t.Context(), testenv.Python(t, "duckdb", "pyarrow"), "-c", script)
	python.Dir = t.TempDir()
	if output, err := python.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for _, name := range []string{"none", "snappy", "gzip", "brotli", "zstd", "lz4", "duck"} {
		lines, err := ReadLines(t.Context(), filepath.Join(python.Dir, name), Options{Field: "body", Quiet: true})
		if err != nil || len(lines) != 5000 || lines[4998] != "" || lines[4999] != "سطر 4999" {
			t.Errorf("%s: %d lines, %v", name, len(lines), err)
		}
		for field, want := range map[string][]string{"turns.say": {"", "نعم", "لا 4999"}, "turns.words": {"", "أ ب", ""}} {
			lines, err := ReadLines(t.Context(), filepath.Join(python.Dir, name), Options{Field: field, Quiet: true})
			if err != nil || len(lines) != 7500 || !cmp.Equal(lines[7497:], want) {
				t.Errorf("%s, %s: %d lines, %v", name, field, len(lines), err)
			}
		}
	}
}
