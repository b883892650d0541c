using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Csp.Symbolic.Web.Tests;

/// <summary>One user at the page. Each action waits until the page has finished with it.</summary>
internal sealed class Visit(IPage page) : IAsyncDisposable
{
    // No test measures time. This only ends one that hangs.
    private const float TimeoutMilliseconds = 180_000;

    public IPage Page => page;

    /// <summary>The addresses that the page and its workers have asked for.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    /// <summary>Uncaught exceptions, failed loads and whatever the Content-Security-Policy refused.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public static async Task<Visit> Open(string fragment = "", BrowserNewContextOptions options = null)
    {
        var context = await (await Site.Browser()).NewContextAsync(options);
        context.SetDefaultTimeout(TimeoutMilliseconds);
        await context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        var visit = new Visit(await context.NewPageAsync());
        context.Request += (_, request) => visit.Requests.Enqueue(request.Url);
        context.WebError += (_, error) => visit.Faults.Enqueue(error.Error);
        context.Console += (_, message) => visit.Note(message);
        await visit.Page.GotoAsync(Site.Address + fragment);
        await visit.Finished();
        return visit;
    }

    public Task Finished() => page.WaitForSelectorAsync("#result[aria-busy=false]");

    public Task<string> Text(string selector) => page.TextContentAsync(selector);

    public Task<int> Count(string selector) => page.Locator(selector).CountAsync();

    public Task<string> Clipboard() => page.EvaluateAsync<string>("navigator.clipboard.readText()");

    /// <summary>The LaTeX of all that is typeset.</summary>
    public async Task<string> Formulas() =>
        string.Join('\n', await page.Locator("#output annotation").AllTextContentsAsync());

    public async Task Press(string button)
    {
        await page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();
        await Finished();
    }

    public async Task OpenFile(string name, byte[] content)
    {
        var chooser = await page.RunAndWaitForFileChooserAsync(() => Press("Open a file"));
        await chooser.SetFilesAsync(
            new FilePayload
            {
                Name = name,
                MimeType = "text/plain",
                Buffer = content,
            }
        );
        await page.Locator("#file-name", new() { HasText = name }).WaitForAsync();
        await Finished();
    }

    /// <summary>Fills in the form, and leaves it at that.</summary>
    public async Task Enter(string model, string command = "manifold", string options = "")
    {
        await page.FillAsync("#model", model);
        await page.SelectOptionAsync("#command", command);
        await page.FillAsync("#options", options);
    }

    /// <param name="model">The model's text.</param>
    /// <param name="command">The result.</param>
    /// <param name="options">Its options.</param>
    /// <param name="view">typeset, plot or a format.</param>
    public async Task Compute(string model, string command = "manifold", string options = "", string view = "typeset")
    {
        await Enter(model, command, options);
        await Show(view);
    }

    /// <summary>Computes what is in the form, in a view.</summary>
    public async Task Show(string view)
    {
        var isCode = view is not ("typeset" or "plot" or "latex");
        if (isCode)
        {
            // Set before the tab is chosen, so that the earlier format is not computed first.
            await page.Locator("#format").EvaluateAsync("(list, format) => list.value = format", view);
        }

        var tab = page.Locator($"#views [value={(isCode ? "code" : view)}]");
        await (await tab.IsCheckedAsync() ? page.ClickAsync("#compute") : tab.CheckAsync());
        await Finished();
    }

    public async Task<string> CopyLink()
    {
        await Press("Copy link");
        await page.GetByText("The link is copied").WaitForAsync();
        return await Clipboard();
    }

    /// <summary>The file that Save gives.</summary>
    public async Task<(string Name, byte[] Content)> Save()
    {
        Assert.That(await page.IsEnabledAsync("#save"), Is.True, await Text("#messages"));
        var download = await page.RunAndWaitForDownloadAsync(() => Press("Save"));
        return (download.SuggestedFilename, await File.ReadAllBytesAsync(await download.PathAsync()));
    }

    public async ValueTask DisposeAsync() => await page.Context.CloseAsync();

    private void Note(IConsoleMessage message)
    {
        if (message.Type == "error")
        {
            Faults.Enqueue(message.Text);
        }
    }
}
