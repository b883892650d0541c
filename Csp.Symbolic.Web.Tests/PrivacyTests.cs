using System.Xml.Linq;

namespace Csp.Symbolic.Web.Tests;

/// <summary>A model stays on the machine, and what a link brings is only ever text.</summary>
public class PrivacyTests : PageTest
{
    private const string Markup =
        "A <img src=x onerror=alert(1)><b>b</b></text><script>alert(2)</script> [a](b) $x$ & κ";

    [Test]
    public async Task OnlyTheSitesOwnFilesAreAskedFor()
    {
        await User.Compute(Example("mmh"), view: "plot");
        await User.Compute(Linear);
        await User.CopyLink();

        var requests = User.Requests.Where(address => new Uri(address).Scheme is not ("blob" or "data")).ToList();
        Assert.That(requests, Has.Some.EndsWith(".wasm").And.Some.EndsWith(".woff2"));
        Assert.That(requests, Has.All.StartsWith(Site.Address).And.None.Contains("?"));
        Assert.That(User.Page.Url, Is.EqualTo(Site.Address), "A browser may send its history to other machines.");
    }

    [Test]
    public async Task NeitherThePageNorItsWorkerMayCallAnotherOrigin()
    {
        const string Fetch = "address => fetch(address, { mode: 'no-cors' }).then(() => true, () => false)";
        using var empty = new ScratchFolder();
        await using var other = await Site.Serve(empty.Path);
        var worker = User.Page.Workers[^1];

        Assert.That(await worker.EvaluateAsync<bool>(Fetch, Site.Address), Is.True);
        Assert.That(await worker.EvaluateAsync<bool>(Fetch, other.Urls.Single()), Is.False);
        Assert.That(await User.Page.EvaluateAsync<bool>(Fetch, other.Urls.Single()), Is.False);

        // The refusals are logged, perhaps late, and are no fault of the next test.
        await Leave();
    }

    [Test]
    public async Task ALinkBringsTheJobAndItsTextStaysText()
    {
        var model = $"name {Markup}\nvalues y = 1, z = 0, k = 2\ny' = -eps*k*z\nz' = y - z\n";
        await User.Enter(model, "fibers", "--set k=3");
        await User.Page.FillAsync("[name='--order']", "1");
        var link = await User.CopyLink();
        await User.Page.FillAsync("[name='--order']", "");
        Assert.That(link, Does.StartWith(Site.Address + "#"));

        await using var reader = await Visit.Open(link[Site.Address.Length..] + "&file=../$(ls)<b>.csp");
        Assert.That(await reader.Page.InputValueAsync("#model"), Is.EqualTo(model));
        Assert.That(await reader.Text("#messages"), Is.Empty);
        Assert.That(await reader.Text("#output h2"), Is.EqualTo(Markup));
        Assert.That(await reader.Text("#file-name"), Is.EqualTo("../$(ls)<b>.csp"));
        Assert.That(
            await reader.Text("#command-line code"),
            Is.EqualTo("csp fibers ___ls__b_.csp --order 1 --set k=3")
        );
        Assert.That(await reader.Count("#result :is(img, b, script, a)"), Is.Zero);

        await reader.Show("plot");
        var svg = XDocument.Load(new MemoryStream((await reader.Save()).Content));
        Assert.That(svg.Root.Value, Does.Contain(Markup));
        Assert.That(
            await reader.Page.EvalOnSelectorAsync<int>("#output img", "image => image.naturalWidth"),
            Is.Positive
        );

        await reader.Compute(Markup);
        Assert.That(await reader.Text(".error"), Does.Contain("<img src=x"));
        Assert.That(await reader.Count("#result :is(img, b, script, a)"), Is.Zero);
        Assert.That(reader.Faults, Is.Empty);
    }

    [Test]
    public async Task KatexComesWithItsLicence()
    {
        var licence = await User.Page.APIRequest.GetAsync(
            Site.Address + await User.Page.GetAttributeAsync("footer a", "href")
        );
        Assert.That(await licence.TextAsync(), Does.Contain("MIT License"));
    }
}
