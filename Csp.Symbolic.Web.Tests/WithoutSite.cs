namespace Csp.Symbolic.Web.Tests;

/// <summary>Stands for the browser tests when there is no page to test, and reports them as skipped.</summary>
public class WithoutSite
{
    [Test]
    public void AllBrowserTestsOfTheWebPage() =>
        Assert.Ignore("CSP_SITE does not name the published page. CONTRIBUTING.md says how to run these tests.");
}
