package report

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/exit"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
)

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suite junitSuite `xml:"testsuite"`
}

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string      `xml:"name,attr"`
	Class   string      `xml:"classname,attr"`
	Failure *junitFault `xml:"failure"`
	Error   *junitFault `xml:"error"`
	Output  string      `xml:"system-out,omitempty"`
}

type junitFault struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// writeJUnit writes a test for each case. One that is refuted or unproven fails, and
// one that is unreadable is an error.
func writeJUnit(out io.Writer, cases []Case) error {
	suite := junitSuite{junitCounts: junitCounts{Name: "dualgap", Tests: len(cases)}}
	for _, c := range cases {
		test := junitCase{Name: page.Plain(c.title()), Class: "dualgap"}
		fault := &junitFault{Type: "unreadable", Message: page.Plain(c.reason())}
		if c.Report == nil {
			test.Error = fault
			suite.Errors++
		} else {
			test.Output = page.Plain(string(c.Verdict) + ": " + c.headline())
		}
		if code := c.ExitCode(); code == exit.Refuted || code == exit.Unproven {
			var lines []string
			for _, f := range c.Findings {
				lines = append(lines, page.Plain(string(f.Severity)+": "+f.Message))
			}
			fault.Type = string(c.Outcome)
			fault.Text = strings.Join(lines, "\n")
			test.Failure = fault
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, test)
	}
	text, err := xml.MarshalIndent(junitSuites{junitCounts: suite.junitCounts, Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(out, xml.Header+string(text)+"\n")
	return err
}
