using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace SkuGrid.Tests;

/// <summary>A real Chromium on one node. It notes every error in its console, and refuses every request to another host.</summary>
public sealed class Browser : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();
    private IPlaywright driver;
    private IBrowser chromium;

    public IPage Page { get; private set; }

    public static async Task<Browser> On(string url)
    {
        string path = Environment.GetEnvironmentVariable("SKUGRID_TEST_BROWSER") is { Length: > 0 } given ? given : (
            from name in new[] { "chromium", "chromium-browser", "google-chrome", "chrome.exe" }
            from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Assert.False(path is null && Environment.GetEnvironmentVariable("CI") == "true", "Chromium is required under CI=true.");
        Assert.SkipWhen(path is null, "Chromium is not on the PATH. Install it, or set SKUGRID_TEST_BROWSER to a Chromium or Chrome.");

        var browser = new Browser { driver = await Playwright.CreateAsync() };
        browser.chromium = await browser.driver.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"] });
        IPage page = browser.Page = await (await browser.chromium.NewContextAsync(new() { BaseURL = url, ViewportSize = new() { Width = 1280, Height = 900 } })).NewPageAsync();

        // These only keep a broken run from hanging.
        page.SetDefaultTimeout(120_000);
        Assertions.SetDefaultExpectTimeout(120_000);
        page.Console += (_, message) => browser.Note(message.Type == "error", message.Text);
        page.PageError += (_, error) => browser.Note(true, error);
        page.Dialog += (_, dialog) => browser.Note(true, "A script ran: " + dialog.Message);
        page.Request += (_, request) => browser.Note(!request.Url.StartsWith("http://127.0.0.1:", StringComparison.Ordinal), "Another host was asked for " + request.Url);
        return browser;
    }

    public Task Sees(string text) => Assertions.Expect(Page.Locator("main")).ToContainTextAsync(text, new() { UseInnerText = true });

    public Task Press(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    public Task Follow(string link) => Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First.ClickAsync();

    /// <summary>Runs a function of an element and the argument the moment that the element appears, before the server can answer.</summary>
    public Task OnSight(string selector, string function, object argument = null) => Page.EvaluateAsync($$"""
        ([selector, argument]) => new MutationObserver((_, observer) => {
          const element = document.querySelector(selector);
          if (element) {
            observer.disconnect();
            ({{function}})(element, argument);
          }
        }).observe(document.body, { childList: true, subtree: true })
        """, new[] { selector, argument });

    public async Task Enter(string label, string text)
    {
        await Page.GetByLabel(label, new() { Exact = true }).FillAsync(text);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>No console errors so far; and in both themes, no serious accessibility findings and no sideways scrolling on a tablet.</summary>
    public async Task IsSound()
    {
        foreach ((string theme, int width) in new[] { ("dark", 768), ("light", 1280) })
        {
            await Page.SetViewportSizeAsync(width, 900);
            await Page.EvaluateAsync("theme => document.documentElement.dataset.theme = theme", theme);
            AxeResult result = await Page.RunAxe();
            Assert.Equal("", string.Join('\n', result.Violations.Where(each => each.Impact is "serious" or "critical").Select(each => $"{Page.Url} {theme} {each.Id}: {each.Nodes[0].Html}")));
            await ChildProcess.Until(() => Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), () => Page.Url + " to fit the screen");
        }

        Assert.Equal("", string.Join('\n', faults));
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
    }

    private void Note(bool wrong, string what)
    {
        if (wrong)
            faults.Enqueue(what);
    }
}
