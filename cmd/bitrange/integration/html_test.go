package integration

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// A tab is a page in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, file string) tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), // the page needs no network
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	if chromium, err := exec.LookPath("chromium"); err == nil {
		options = append(options, chromedp.ExecPath(chromium))
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	page := tab{t, ctx}
	page.do(chromedp.Navigate("file://" + file))
	return page
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

// choose picks an option of a filter from the keyboard; the first is "all".
func (p tab) choose(filter, value string) {
	p.Helper()
	selector := "select[name=" + filter + "]"
	index := slices.Index(p.evaluate(fmt.Sprintf("Array.from(document.querySelector(%q).options, o => o.value)", selector)), value)
	if index < 0 {
		p.Fatalf("the %s filter does not offer %q", filter, value)
	}
	p.do(chromedp.SendKeys(chromedp.CSS(selector), kb.Home+strings.Repeat(kb.ArrowDown, index)))
}

func (p tab) evaluate(expression string) []string {
	p.Helper()
	texts, err := chromedp.Run(p.ctx, chromedp.Evaluate[[]string](expression))
	if err != nil {
		p.Fatal(err)
	}
	return texts
}

// shows checks the texts of the visible elements that match selector.
func (p tab) shows(selector string, want ...string) {
	p.Helper()
	got := p.evaluate(fmt.Sprintf("Array.from(document.querySelectorAll(%q)).filter(e => e.checkVisibility()).map(e => e.textContent)", selector))
	if !slices.Equal(got, want) {
		p.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func TestHTMLFilters(t *testing.T) {
	page := open(t, save(t, "report.html", report(t, 3, "-format=html", "./...")))
	page.shows(".function", "Count", "Flag", "Length", "Tag")
	page.shows("output", "4 of 4 shown")
	page.shows("#nothing")

	page.choose("check", "conversion")
	page.shows(".function", "Count", "Length", "Tag")
	page.choose("package", "example.com/shop/wire")
	page.shows(".function", "Length", "Tag")
	page.choose("level", "likely")
	page.shows(".function", "Length")
	page.shows("figure b", "[0, 65536]", "[0, 65535]")
	page.shows("output", "1 of 4 shown")

	page.choose("check", "shift")
	page.shows(".function")
	page.shows("#nothing", "No finding matches these filters.")

	for _, filter := range []string{"check", "level", "package"} {
		page.choose(filter, "")
	}
	page.do(chromedp.SendKeys(chromedp.CSS("input"), "ONERROR"+kb.Enter))
	page.shows(".function", "Tag")

	// The markup in that function's source has stayed text.
	page.shows("mark", `uint8(sizes["</pre><img src=x onerror=document.title=1>"])`)
	if got := page.evaluate("[document.title, String(document.images.length)]"); !slices.Equal(got, []string{"bitrange: 4 findings", "0"}) {
		t.Errorf("the title and the number of images are %q", got)
	}
}

func TestHTMLRankingFilter(t *testing.T) {
	page := open(t, save(t, "report.html", report(t, 3, "-format=html", "-conversion=possible", "./...")))
	page.choose("ranking", "unlikely")
	page.shows(".function", "Size")
	page.choose("ranking", "plausible")
	page.shows(".function", "Count", "Flag", "Length", "Tag")
}
