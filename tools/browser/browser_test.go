// Package browser_test opens each kind of HTML page in a real browser.
package browser_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/judge"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/lesson"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/fixtures"
	"github.com/dualgap/dualgap/formats"
	. "github.com/dualgap/dualgap/internal/testenv"
	"github.com/dualgap/dualgap/lp"
	"github.com/dualgap/dualgap/model"
)

const trap = `<script>alert(1)</script><img src=x>`

// pages returns each kind of page, with how many pictures it should have.
func pages(t *testing.T) (html map[string]string, pictures map[string]int) {
	t.Helper()
	style := report.Style{Format: report.HTML}
	html = map[string]string{}
	var audit report.Audit
	add := func(name string, doc *formats.Document, search bool) {
		path := filepath.Join(t.TempDir(), name)
		Must(0, formats.Save(path, doc))
		c, _, err := judge.Case(t.Context(), name+".yaml", Must(formats.Read(t.Context(), formats.Options{}, path)), judge.Options{Search: search})
		var b strings.Builder
		Must(0, err)
		Must(0, style.WriteCase(&b, c))
		html[name], audit.Cases = b.String(), append(audit.Cases, c)
	}
	add("check", Must(fixtures.Load("table2a")), false)
	add("prove", Must(fixtures.Load("ascent")), true)
	add("optimal", Must(fixtures.Load("zero-gap")), false)
	named := Must(fixtures.Load("erlenkotter"))
	named.Name, named.Instance.Facilities = trap, append([]string{"<script>", trap}, strings.Fields("c d e f g h i")...)
	named.Dual.V[0] = Num("2400")
	add("named", named, false)
	large := Must(fixtures.Euclidean(t.Context(), fixtures.Spec{Size: 1000, Class: 'b'}))
	ascent := Must(lp.Ascent(t.Context(), large.Instance, nil))
	large.Primal, large.Dual = &model.Primal{Open: ascent.Open}, &model.Dual{V: Must(lp.Strong(t.Context(), large.Instance, lp.Options{})).V}
	add("large", large, false)

	var list, teaching strings.Builder
	audit.Cases = append(audit.Cases, report.Case{File: "bad.yaml", Error: "bad.yaml:1: " + trap})
	Must(0, style.WriteAudit(&list, audit))
	Must(0, style.WritePage(&teaching, Must(Must(lesson.Find("erlenkotter")).Run(t.Context(), nil, 0))))
	html["audit"], html["lesson"] = list.String(), teaching.String()
	return html, map[string]int{"check": 4, "prove": 5, "optimal": 2, "named": 4, "large": 5, "lesson": 2}
}

func browser(t *testing.T) context.Context {
	t.Helper()
	opts := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(Program(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		opts = append(opts, chromedp.NoSandbox)
	}
	ctx, closeAllocator := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), opts...)
	ctx, closeBrowser := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeBrowser(); closeAllocator() })
	return ctx
}

// survey is run in a page. A label that pokes out of its picture would be cut off.
const survey = `({
	active: document.querySelectorAll('script, img, iframe, a').length,
	pictures: document.querySelectorAll('svg').length,
	wide: document.documentElement.scrollWidth > innerWidth,
	clipped: [...document.querySelectorAll('svg text')].filter(e => {
		const a = e.getBoundingClientRect(), b = e.ownerSVGElement.getBoundingClientRect();
		return a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1;
	}).map(e => e.textContent),
	text: document.body.innerText,
})`

// If DUALGAP_SCREENSHOTS names a folder, the pages are saved there as pictures.
func TestPagesInABrowser(t *testing.T) {
	ctx := browser(t)
	html, pictures := pages(t)
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	dir := t.TempDir()
	for name, text := range html {
		path := filepath.Join(dir, name+".html")
		Must(0, os.WriteFile(path, []byte(text), 0o600))
		for _, width := range []int64{375, 900} {
			Must(0, chromedp.Do(ctx, chromedp.EmulateViewport(width, 700), chromedp.Navigate("file://"+path)))
			got := Must(chromedp.Run(ctx, chromedp.Evaluate[struct {
				Active, Pictures int
				Wide             bool
				Clipped          []string
				Text             string
			}](survey)))
			if got.Active > 0 || got.Wide || len(got.Clipped) > 0 || got.Pictures != pictures[name] || len(text) > 1e6 {
				t.Errorf("%s, %d wide and %d bytes: %d active elements, %d pictures, too wide: %v, cut off: %q", name, width, len(text), got.Active, got.Pictures, got.Wide, got.Clipped)
			}
			if (name == "named" || name == "audit") && !strings.Contains(got.Text, trap) || name == "named" && !strings.Contains(got.Text, "1 (<script>)") {
				t.Errorf("%s does not show the name as text:\n%s", name, got.Text)
			}
			if folder := os.Getenv("DUALGAP_SCREENSHOTS"); folder != "" {
				Must(0, os.WriteFile(filepath.Join(folder, fmt.Sprintf("%s-%d.png", name, width)), Must(chromedp.Run(ctx, chromedp.FullScreenshot(100))), 0o600))
			}
		}
	}

	// A last page marks the end of both streams, which also shows that they work.
	last := filepath.Join(dir, "last")
	Must(0, os.WriteFile(last+".html", []byte(`<script>console.log("the end")</script>`), 0o600))
	Must(0, chromedp.Do(ctx, chromedp.Navigate("file://"+last+".html")))
	for message, err := range messages {
		if Must(message, err).Text == "the end" {
			break
		}
		t.Errorf("the console has %v", message)
	}
	for request, err := range requests {
		url := Must(request, err).Request.URL
		if url == "file://"+last+".html" {
			break
		} else if html[strings.TrimSuffix(strings.TrimPrefix(url, "file://"+dir+"/"), ".html")] == "" && url != "data:," {
			t.Errorf("a page requests %s", url)
		}
	}
}
