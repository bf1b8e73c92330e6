module github.com/bitrange/bitrange/cmd/bitrange/integration

go 1.26.0

require (
	github.com/chromedp/chromedp v0.24.0
	github.com/santhosh-tekuri/jsonschema/v6 v6.0.3
)

require (
	github.com/chromedp/cdproto v0.160.1 // indirect
	github.com/go-json-experiment/json v0.0.0-20260213210345-44df1a37e875 // indirect
	golang.org/x/text v0.14.0 // indirect
)
