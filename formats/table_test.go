package formats_test

import (
	"strings"
	"testing"
)

func TestTables(t *testing.T) {
	const names = depotCosts + ` ["north" "south"] ["a" "b" "c"]`
	for text, want := range map[string]string{
		"1,2,9\n8,7,1\n":                                        depotCosts,
		"1\t2\t9\n8\t7\t1\n":                                    depotCosts,
		"1 2  9\n8 7 1 \n":                                      depotCosts,
		"sep=;\n1;2;9;\n;;;\n8;7;1;\n":                          depotCosts,
		",0,1,2\n0,1,2,9\n1,8,7,1\n":                            depotCosts,
		"facility,1,2,3\n1,1,2,9\n2,8,7,1\n":                    depotCosts,
		"a,b,c\n1,2,9\n8,7,1\n":                                 depotCosts + ` ["a" "b" "c"]`,
		"north,1,2,9\nsouth,8,7,1\n":                            depotCosts + ` ["north" "south"]`,
		",a,b,c\nnorth,1,2,9\nsouth, 8, 7, 1\n":                 names,
		"\"a\",\"b\",\"c\"\n\"north\",1,2,9\n\"south\",8,7,1\n": names,
		"Costs: 2026, in euros;;;\n\n;;;;\n;;a;b;c\n;north;1;2;9\n;south;8;7;1\n": names,
		"Costs, 2026\nby depot\n,a,b,c\nnorth,1,2,9\nsouth,8,7,1\n":               names,
		"1,5;1.234,5\n1,234;2\n":           "f[3 4] c[1.5 1234.5][1.234 2]",
		"\"1,234.5\",2\n\"1,000\",0.125\n": "f[3 4] c[1234.5 2][1000 0.125]",
		"1.234,2\n3,4\n":                   "f[3 4] c[1.234 2][3 4]",

		"1,234;2\n3;4\n":         `!c.csv:1: column 1!"1,234" is ambiguous!decimal: ","`,
		"1.234;2\n3;4\n":         "!ambiguous",
		"1,5;2.25\n3;4\n":        `!column 2!"2.25" does not fit`,
		"1,,9\n8,7,1\n":          "!c.csv:1: column 2!missing",
		",2,9\n8,7,1\n":          "!c.csv:1: column 1!missing",
		"1,2,9\n8,7,\n":          "!c.csv:2: column 3!missing",
		"-inf,2,9\n8,7,1\n":      "!infinite",
		"1,oops,9\n8,7,1\n":      "!column 2",
		"oops,2,9\n8,7,1\n":      "!column 1",
		"1,010,9\n8,7,1\n":       "!octal",
		"1,2,9\n8,7\n":           "!c.csv:2!2 cells",
		"0,1,2\n1,2,9\n8,7,1\n":  "!header: true",
		"a,b,c\n1,2,9\n2,7,1\n":  "!labels: true",
		"north,1,2\nTotal,1,2\n": "!totals",
		"1,2\n3,4\n5,7\n":        "!2 entries, but there are 3 facilities",
	} {
		reads(t, want, "case", "instance: {fixed_costs: [3, 4], costs: {file: c.csv}}", "+c.csv", text)
		if !strings.Contains(text, " 2  9") {
			reads(t, want, "case", "instance: {fixed_costs: [3, 4], file: c.csv}", "+c.csv", text)
		}
	}
}

func TestTableOptionsAndFixedCosts(t *testing.T) {
	with := func(options string) string { return "instance: {fixed_costs: 0, costs: {file: c, " + options + "}}" }
	reads(t, "f[0] c[1.234 2]", "case", with(`decimal: ","`), "+c", "1,234;2")
	reads(t, "f[0] c[1234 2]", "case", with(`decimal: "."`), "+c", "1,234;2")
	reads(t, `f[0] c[5 6] ["7"] ["10" "20"]`, "case", with("header: true, labels: true"), "+c", "0,10,20\n7,5,6")
	reads(t, "f[0 0] c[1 2 3][4 5 6]", "case", with("header: false"), "+c", "1,2,3\n4,5,6")
	reads(t, "f[0 0] c[1 2 3][4 5 6]", "case", "instance: {fixed_costs: [0, 0], file: c}", "+c", "1,2,3\n4,5,6")
	reads(t, depotCosts+` ["north" "south"] ["a" "b" "c"]`, "c", "Title: depots\ndepot,a,b,c,Fixed cost\nnorth,1,2,9,3\nsouth,8,7,1,4\n")
	reads(t, `!c:2: column 4!"fine"`, "c", "depot,f,a,remarks\nnorth,3,1,fine\n")
	reads(t, "!no fixed costs!fixed_cost", "c", "1,2,9\n8,7,1\n")
}
