package corpus

import (
	"fmt"
	"strings"
	"testing"
)

const (
	subRip = "1\n00:00:01,000 --> 00:00:02,000 X1:4\n<font color=\"#fff\">أين</font> {\\an8}كنت؟\n\n" +
		"\u200F2\n00:00:03,000 --> 00:00:04,000\n- منذ\n1990\n\nهنا <ص\n3\n0:00:05.5-->0:00:06\n\n4\n00:00:07,000 " +
		"--> 00:00:08,000\n<i>وداعا</i>"
	webVTT = "WEBVTT - x\nKind: captions\n\nSTYLE\n::cue {\n\ncolor: " +
		"red }\n\nintro\n00:01.000 --> 00:02.000 align:start\n" +
		"<v سعيد>&rlm;أهلا<00:01.500><c.red> بك</c>\n\nNOTE\nملاحظة\n\n00:03.000 --> 00:04.000\nشكرا\n00:05.000 --> " +
		"00:06.000\nعفوا\n"
	subStation = "[Script Info]\nTitle: فيلم\n\n[Events]\nFormat: Layer, Start, End, Text\n" +
		"Comment: 0,0:00:01.00,0:00:02.00,لا\nDialogue: 0,0:00:01.00,0:00:02.00,{\\i1}نعم, أنا\\Nهنا\n" +
		"Dialogue: 0,0:00:01.00,0:00:02.00,{\\p1}m 0 0 l 9 9{\\p0}\n"
)

var subtitleExamples = []example{
	{name: "subrip", content: subRip, want: "أين كنت؟\n- منذ 1990 هنا <ص\nوداعا\n"},
	{
		name: "subrip with crlf", content: strings.ReplaceAll(subRip, "\n", "\r\n"),
		want: "أين كنت؟\n- منذ 1990 هنا <ص\nوداعا\n",
	},
	{name: "credit.srt", content: "ترجمة\n1\n00:00:01,000 --> 00:00:02,000\nأ\n", want: "ترجمة\nأ\n"},
	{name: "webvtt", content: webVTT, want: "أهلا بك\nشكرا\nعفوا\n", note: `"headers and notes", "tags" is left out`},
	{
		name: "rolling", content: "WEBVTT\n\n00:01.000 --> 00:02.000\n \nصباح<00:01.500><c> الخير</c>\n\n" +
			"00:02.000 --> 00:02.010\nصباح الخير\n \n\n00:02.010 --> 00:03.000\nصباح الخير\nيا<00:02.500><c> ناس</c>\n",
		want: "صباح الخير\nيا ناس\n", note: "read once",
	},
	{name: "sbv", content: "0:00:01.000,0:00:02.000\nأ\nب\n\n0:00:03.000,0:00:04.000\nت\n", want: "أ ب\nت\n"},
	{name: "microdvd", content: "{1}{25}{y:i}أ|ب\n{30}{}ت\n", want: "أ ب\nت\n"},
	{name: "substation", content: subStation, want: "نعم, أنا هنا\n", note: "left out"},
	{name: "short dialogue", content: "[Script Info]\nDialogue: 0,أ\n", err: ":2: the dialogue has 2 of its 10 fields"},
	{name: "quoted timing", content: "مثال\n00:01 --> 00:02\n", want: "مثال\n00:01 --> 00:02\n"},
}

var openITIExamples = []example{{
	name: "book",
	content: "\uFEFF######OpenITI#\n#META# 020.BookTITLE\t:: عنوان\n#META#Header#End#\n\n### || AUTO فصل\n" +
		"# قال @P02 أبو بكر ms0012 @QB@ اقرأ @QE@\nPageV01P003\n# PageV01P004\n~~وزاد 5% عليه\n### $BIO_MAN$ زيد\n" +
		"# % صدر %~% عجز % %\n# $RWY$ حدثنا @MATN@ متنPageV01P005\n#~:topic:\n# ![image](a.png)\n",
	want: "فصل\nقال أبو بكر اقرأ وزاد 5% عليه\nزيد\nصدر عجز\nحدثنا متن\n", note: `"#META#" is left out`,
}}

func warcRecord(kind, body string) string {
	return fmt.Sprintf("WARC/1.0\r\nWARC-Type: %s\r\nContent-Length: %d\r\n\r\n%s\r\n\r\n", kind, len(body), body)
}

var (
	crawl = warcRecord("warcinfo", "robots: checked\r\n") + warcRecord("conversion",
		"أ\nWARC/1.0\nباب عن الأرشيف\n") + warcRecord("conversion", "ت")
	crawlText   = "أ\nWARC/1.0\nباب عن الأرشيف\nت\n"
	wetExamples = []example{
		{name: "crawl", content: crawl, want: crawlText},
		{name: "converted", content: strings.ReplaceAll(crawl, "\r", ""), want: crawlText},
		{
			name: "damaged", content: warcRecord("conversion", "\xFF\xFE\nأ"), options: Options{SkipBad: true},
			want: "!undecodable\nأ\n",
		},
		{name: "cut", content: crawl[:strings.Index(crawl, "ب")], err: "cut:8: the record ends early"},
		{name: "served", content: warcRecord("response", "<html>"), err: "WET files"},
	}
)

func conlluRow(id, form, misc string) string {
	return id + "\t" + form + "\t_\tX\t_\t_\t_\t_\t_\t" + misc + "\n"
}

var (
	bareSentence = conlluRow("1-2", "وقال", "SpaceAfter=No") + conlluRow("1", "و", "_") + conlluRow("2", "قال", "_") +
		conlluRow("2.1", "هو", "_") + conlluRow("3", ":", "_") + conlluRow("4", "لا", "_") + "\n"
	conlluExamples = []example{
		{name: "tokens", content: bareSentence + bareSentence, want: "وقال: لا\nوقال: لا\n", note: "annotations"},
		{
			name: "text", content: "# sent_id = 1\n# text = لَا\n# text_en = No\n" + conlluRow("1", "لا", "_"),
			want: "لَا\n",
		},
		{name: "transliterated", content: "# text = laa\n" + conlluRow("1", "لا", "_"), want: "لا\n"},
		{name: "broken", content: bareSentence + "1 لا\n", err: "broken:8: the line has 1 tab-separated columns"},
	}
)

var skipIDs = Options{SkipIDs: true}

var idExamples = []example{
	{name: "kaldi", content: "a_01 قال نعم\na_02 قال لا\n", want: "a_01 قال نعم\na_02 قال لا\n", note: "--skip-ids"},
	{
		name: "tokens", content: "7\tنعم\n8\tلا\n", options: Options{Verbatim: true}, want: "7\tنعم\n8\tلا\n",
		note: "--skip-ids",
	},
	{
		name: "skipped", content: "a_01 قال نعم\na_02\n\n3\tلا\n2|5|ذلك هو\n", options: skipIDs,
		want: "قال نعم\n\n\nلا\nذلك هو\n",
	},
	{name: "arabic id", content: "ملف_1 نعم\n", options: skipIDs, want: "نعم\n", note: `"ids" is left out`},
	{name: "no id", content: "a1 نعم\nقال لا\n", options: skipIDs, err: "no id:2: the line starts with a word"},
	{name: "one year", content: "2020 كان\n2020 صار\n", want: "2020 كان\n2020 صار\n"},
}

func TestSubtitles(t *testing.T) { check(t, subtitleExamples) }
func TestOpenITI(t *testing.T)   { check(t, openITIExamples) }
func TestWET(t *testing.T)       { check(t, wetExamples) }
func TestCoNLLU(t *testing.T)    { check(t, conlluExamples) }
func TestIDs(t *testing.T)       { check(t, idExamples) }
