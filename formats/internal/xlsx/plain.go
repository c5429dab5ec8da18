package xlsx

import (
	"bytes"
	"encoding/xml"
	"strconv"
	"strings"
)

// simplifyCell rewrites the latest cell if the library would misread it. The library
// keeps only the first piece of a value, and fails on spaces around an index.
func (s *surveyor) simplifyCell() {
	inline := s.cellType == "inlineStr"
	value := s.value
	switch {
	case inline && s.hasOwnText:
		value = s.ownText
	case s.cellType == "s":
		value = bytes.TrimSpace(value)
	}
	plainText := inline && s.hasOwnText && !s.hasValue
	plainValue := !inline && !s.hasOwnText && s.hasValue && len(value) == len(s.value)
	switch {
	case !s.irregular && (plainText || plainValue):
	case s.cellType == "s" && s.at.kind != unsaved:
		s.replaceCell(`<c t="s"><v>` + escape(string(value)) + `</v></c>`)
	default:
		s.replaceCell(`<c><v>` + escape(string(value)) + `</v></c>`)
	}
}

// replaceCell gives the library other XML in place of the latest cell.
func (s *surveyor) replaceCell(replacement string) {
	s.plain = append(s.plain, s.data[s.copied:s.cellStart]...)
	s.plain = append(s.plain, replacement...)
	s.copied = s.tokenEnd
}

// surveyStrings sets stringSizes and plainStrings. It leaves out the declared count, which
// the library would allocate unchecked, and phonetic hints, which it would take for the text.
func (w *workbook) surveyStrings() error {
	var table struct {
		Items []struct {
			Text string   `xml:"t"`
			Runs []string `xml:"r>t"`
		} `xml:"si"`
	}
	if data := w.part("xl/sharedStrings.xml"); len(data) > 0 {
		err := xml.Unmarshal(data, &table)
		if err != nil {
			return err
		}
	}
	plain := []byte("<sst>")
	for _, item := range table.Items {
		whole := item.Text + strings.Join(item.Runs, "")
		w.stringSizes = append(w.stringSizes, int64(len(whole)))
		plain = append(plain, "<si><t>"+escape(whole)+"</t></si>"...)
	}
	plain = append(plain, "</sst>"...)
	w.plainStrings = plain
	return nil
}

func escape(value string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(value)) // a Builder cannot fail
	return out.String()
}

// unescape decodes the characters that a workbook writes as in _x000D_.
func unescape(stored string) string {
	const length = len("_x000D_")
	if !strings.Contains(stored, "_x") {
		return stored
	}
	var out strings.Builder
	for stored != "" {
		if len(stored) >= length && strings.HasPrefix(stored, "_x") && stored[length-1] == '_' {
			code, err := strconv.ParseUint(stored[len("_x"):length-1], 16, 16)
			if err == nil {
				out.WriteRune(rune(code))
				stored = stored[length:]
				continue
			}
		}
		out.WriteByte(stored[0])
		stored = stored[1:]
	}
	return out.String()
}
