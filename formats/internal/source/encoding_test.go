package source

import (
	"fmt"
	"strings"
	"testing"
)

// bothWays returns a file's words and notes, or its error, from memory and from a stream.
func bothWays(t *testing.T, declared, data string) []string {
	t.Helper()
	whole := func(r *Reader, file File) ([]string, error) {
		text, err := r.Text(t.Context(), file)
		return strings.Fields(string(text)), err
	}
	streamed := func(r *Reader, file File) ([]string, error) {
		return Scan(r, file, func(s *Scanner, _ int64) ([]string, error) {
			var words []string
			for s.Skip() {
				words = append(words, s.Word())
			}
			return words, s.Err
		})
	}
	var results []string
	for _, read := range []func(*Reader, File) ([]string, error){whole, streamed} {
		r := NewReader("", 1e6, 1e6)
		r.Declared.Encoding = declared
		words, err := read(r, r.Admit(FromMemory("f", []byte(data))))
		result := fmt.Sprint(words, *r.Log)
		if err != nil {
			result = err.Error()
		}
		results = append(results, result)
	}
	return results
}

func TestEncodingsAndPadding(t *testing.T) {
	nuls := strings.Repeat("\x00", 100_000)
	for _, c := range []struct{ declared, data, want string }{
		{"", "Köln", "[Köln] []"},
		{"", "K\xf6ln", "[Köln] [{f  [not UTF-8, so taken as Windows-1252; Options.Encoding"},
		{"", strings.Repeat(" ", peekSize-1) + "ö", "[ö] []"},
		{"windows-1250", "\xa3\xf3d\x9f", "[Łódź] [{f  [read as windows-1250]"},
		{"cp1251", "\xce\xec\xf1\xea", "[Омск]"},
		{"KOI8-R", "\xef\xcd\xd3\xcb", "[Омск]"},
		{"cp850", "K\x94ln", "[Köln]"},
		{"cp858", "\xd5 1", "[€ 1]"},
		{"mac", "K\x9aln", "[Köln]"},
		{"Shift_JIS", "\x83\x7c\x95\x5c", "[ポ表]"}, // the second bytes are | and \
		{"iso-2022-jp", "\x1b$BEl5~\x1b(B", "[東京]"},
		{"gbk", "\xb1\xb1\xbe\xa9", "[北京]"},
		{"big5", "\xa5\x78\xa5\x5f", "[台北]"},
		{"cp949", "\xbc\xad\xbf\xef", "[서울]"},
		{"cp1251", "plain", "[plain] []"},
		{"cp1251", "Köln", "[Köln] [{f  [read as UTF-8"},
		{"cp1251", utf8BOM + "Köln", "[Köln] [{f  [read as UTF-8"},
		{"cp1251", "\xff\xfe\xf6\x00", "[ö] [{f  [read as UTF-16"},
		{"cp1251", utf8BOM + "K\xf6ln", "goes on in another encoding"},
		{"utf-8", "K\xf6ln", "not valid utf-8"},
		{"klingon", "plain", "koi8-r"},

		{"", "1 2\x1a", "[1 2] [{f  [NUL or Ctrl-Z"},
		{"", "1 2\r\n\x1a\r\n", "[1 2] [{f  [NUL or Ctrl-Z"},
		{"", "1 2\n\x1a" + nuls, "[1 2] [{f  [NUL or Ctrl-Z"},
		{"", "1 2\n\x1a\n3", " 3] []"},
		{"", "1 2\x003", "not plain text"},
		{"", "1 2" + nuls + "3", "not plain text"},
	} {
		for way, got := range bothWays(t, c.declared, c.data) {
			if !strings.Contains(got, c.want) {
				t.Errorf("%.30q as %q, way %d: got %.200q, want %q", c.data, c.declared, way, got, c.want)
			}
		}
	}
}

func TestBytesOutsideTheDeclaredCodePage(t *testing.T) {
	got := bothWays(t, "shift_jis", "a\n\x83")[0]
	if !strings.Contains(got, "f:2: it has bytes that are not shift_jis") {
		t.Error(got)
	}
}

func TestOnlyAnInnerNULIsBinary(t *testing.T) {
	for data, want := range map[string]bool{"1 2\n\x00\x00": false, "1 2\x003": true, "\x00\x00\x00": true} {
		start, err := FromMemory("f", []byte(data)).Start()
		if err != nil || IsBinary(start) != want {
			t.Errorf("%q: got %q, %v", data, start, err)
		}
	}
}
