namespace Csp.Symbolic.Web.Tests;

/// <summary>Is built in place of the browser tests when there is no page to test, and reports them as skipped.</summary>
public class WithoutSite
{
    [Test]
    public void AllBrowserTestsOfTheWebPage() =>
        Assert.Ignore("CSP_SITE does not name the published page. CONTRIBUTING.md says how to run these tests.");
}
