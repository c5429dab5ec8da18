package xlsx

import (
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// dateStyles returns the styles that show a number as a date or a time. A spreadsheet
// turns a typed 1.5 or 1/2 into a date, and then stores a count of days that nobody meant.
func (w *workbook) dateStyles() map[int32]bool {
	styles := w.file.Styles
	if styles == nil || styles.CellXfs == nil {
		return nil
	}
	custom := map[int]bool{}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = isDateCode(format.FormatCode)
		}
	}
	dates := map[int32]bool{}
	for i, style := range styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		isDate, isCustom := custom[*style.NumFmtID]
		if isDate || !isCustom && isBuiltInDate(*style.NumFmtID) {
			dates[int32(i)] = true
		}
	}
	return dates
}

// isBuiltInDate knows the numbers of the standard's formats for dates and times,
// including the East Asian and Thai ones.
func isBuiltInDate(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
}

// isDateCode reports whether a number format, such as d-mmm, shows a part of a date or time.
func isDateCode(code string) bool {
	for rest := strings.ToLower(code); rest != ""; {
		first := rest[0]
		rest = rest[1:]
		switch first {
		case 'y', 'm', 'd', 'h', 's':
			return true
		case '"':
			_, rest, _ = strings.Cut(rest, `"`)
		case '\\', '_', '*': // the next character is literal
			rest = rest[min(1, len(rest)):]
		case '[': // a colour, a currency, a condition, or an elapsed time such as [h]
			var inside string
			inside, rest, _ = strings.Cut(rest, "]")
			if inside != "" && strings.Trim(inside, "hms") == "" {
				return true
			}
		}
	}
	return false
}

// dateText writes a count of days so that it cannot be taken for a number.
func (w *workbook) dateText(stored string) string {
	settings := w.file.WorkBook.WorkbookPr
	days, parseErr := strconv.ParseFloat(stored, 64)
	date, err := excelize.ExcelDateToTime(days, settings != nil && settings.Date1904)
	switch {
	case parseErr != nil || err != nil:
		return "date " + stored
	case days < 1:
		return date.Format("15:04:05")
	}
	return strings.TrimSuffix(date.Format("2006-01-02T15:04:05"), "T00:00:00")
}
