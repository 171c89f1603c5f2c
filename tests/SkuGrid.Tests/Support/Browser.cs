using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace SkuGrid.Tests;

/// <summary>
/// A real Chromium on one node. It notes every error in its console, and refuses every request to another host.
/// </summary>
public sealed class Browser : IAsyncDisposable
{
    // This only keeps a broken run from hanging.
    private const int PatienceMilliseconds = 120_000;

    private const int PhoneWidth = 375;
    private const int DesktopWidth = 1280;
    private const int Height = 900;

    private static readonly string[] ProgramNames = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private readonly ConcurrentQueue<string> faults = new();
    private readonly IPlaywright driver;
    private readonly IBrowser chromium;

    private Browser(IPlaywright driver, IBrowser chromium, IPage page)
    {
        this.driver = driver;
        this.chromium = chromium;
        Page = page;
    }

    public IPage Page { get; }

    public static async Task<Browser> On(string url)
    {
        string path = FindChromium();
        bool missing = path is null;
        Assert.False(missing && TestSettings.IsCi, "Chromium is required under CI=true.");
        Assert.SkipWhen(
            missing,
            "Chromium is not on the PATH. Install it, or set SKUGRID_TEST_BROWSER to a Chromium or Chrome."
        );

        var launchOptions = new BrowserTypeLaunchOptions
        {
            ExecutablePath = path,
            Args = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        };
        var contextOptions = new BrowserNewContextOptions
        {
            BaseURL = url,
            IgnoreHTTPSErrors = true,
            ViewportSize = new() { Width = DesktopWidth, Height = Height },
        };
        IPlaywright driver = await Playwright.CreateAsync();
        IBrowser chromium = await driver.Chromium.LaunchAsync(launchOptions);
        IBrowserContext context = await chromium.NewContextAsync(contextOptions);
        IPage page = await context.NewPageAsync();
        page.SetDefaultTimeout(PatienceMilliseconds);
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);

        var browser = new Browser(driver, chromium, page);
        browser.WatchForFaults();
        return browser;
    }

    public Task Sees(string text) =>
        Assertions.Expect(Page.Locator("main")).ToContainTextAsync(text, new() { UseInnerText = true });

    public Task Press(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).ClickAsync();

    public Task Follow(string link) =>
        Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First.ClickAsync();

    public Task<IDownload> Download(string link) => Page.RunAndWaitForDownloadAsync(() => Follow(link));

    /// <summary>
    /// Runs a function of an element and the argument the moment that the element appears, before the server can
    /// answer.
    /// </summary>
    public Task OnSight(string selector, string function, object argument = null)
    {
        string script = $$"""
            ([selector, argument]) => new MutationObserver((_, observer) => {
              const element = document.querySelector(selector);
              if (element) {
                observer.disconnect();
                ({{function}})(element, argument);
              }
            }).observe(document.body, { childList: true, subtree: true })
            """;
        return Page.EvaluateAsync(script, new[] { selector, argument });
    }

    public Task Fill(string label, string text) => Page.GetByLabel(label, new() { Exact = true }).FillAsync(text);

    public Task Choose(string label, string value) =>
        Page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true }).SelectOptionAsync(value);

    /// <summary>Unfolds a part of the page.</summary>
    public Task Open(string summary) => Page.Locator("summary", new() { HasText = summary }).ClickAsync();

    public async Task Enter(string label, string text)
    {
        await Fill(label, text);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>
    /// No console errors so far; and in both themes, no serious accessibility findings and no sideways scrolling on a
    /// phone.
    /// </summary>
    public async Task IsSound()
    {
        await IsSoundIn("dark", PhoneWidth);
        await IsSoundIn("light", DesktopWidth);
        Assert.Equal("", string.Join('\n', faults));
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
    }

    private static string FindChromium()
    {
        if (TestSettings.BrowserPath is { } given)
            return given;

        IEnumerable<string> candidates =
            from name in ProgramNames
            from folder in TestSettings.SearchPath
            select Path.Combine(folder, name);
        return candidates.FirstOrDefault(File.Exists);
    }

    private async Task IsSoundIn(string theme, int width)
    {
        await Page.SetViewportSizeAsync(width, Height);
        await Page.EvaluateAsync("theme => document.documentElement.dataset.theme = theme", theme);
        await ChildProcess.Until(ColoursHaveSettled, () => Page.Url + " to take on its theme");

        // Every rule still runs, but the elements that pass are not described, which takes time.
        AxeResult result = await Page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
        IEnumerable<string> findings =
            from violation in result.Violations
            where violation.Impact is "serious" or "critical"
            select $"{Page.Url} {theme} {violation.Id}: {violation.Nodes[0].Html}";
        Assert.Equal("", string.Join('\n', findings));

        await ChildProcess.Until(FitsTheScreen, () => Page.Url + " to fit the screen");
    }

    // The grid fades from one theme's colours to the other's, and half way has the contrast of neither.
    private Task<bool> ColoursHaveSettled() =>
        Page.EvaluateAsync<bool>("!document.getAnimations().some(each => /color/.test(each.transitionProperty ?? ''))");

    private Task<bool> FitsTheScreen() =>
        Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth");

    private void WatchForFaults()
    {
        Page.Console += (_, message) =>
        {
            if (message.Type == "error")
                faults.Enqueue(message.Text);
        };
        Page.PageError += (_, error) => faults.Enqueue(error);
        Page.Dialog += (_, dialog) => faults.Enqueue("A script ran: " + dialog.Message);
        Page.Request += (_, request) =>
        {
            if (new Uri(request.Url).Host != "127.0.0.1")
                faults.Enqueue("Another host was asked for " + request.Url);
        };
    }
}
