using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.FileProviders;
using Microsoft.Extensions.Logging;
using Microsoft.Playwright;

namespace Csp.Symbolic.Web.Tests;

/// <summary>The published files, served from a sub-path on loopback, and a browser for them.</summary>
[SetUpFixture]
public sealed class Site
{
    private const string FolderVariable = "CSP_SITE";
    private const string SubPath = "/some/folder";

    private static WebApplication server;
    private static IPlaywright playwright;
    private static IBrowser browser;

    public static string Address => $"{server.Urls.Single()}{SubPath}/";

    /// <summary>Skips the test, saying why, if there is no browser.</summary>
    public static async Task<IBrowser> Browser()
    {
        if (browser is null)
        {
            var folder = Environment.GetEnvironmentVariable(FolderVariable);
            Assert.That(folder, Is.Not.Null.And.Not.Empty, $"{FolderVariable} must name the published page.");

            var chromium = FindChromium();
            server = await Serve(Path.GetFullPath(folder, Repository.Root));
            playwright = await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(
                new() { ExecutablePath = chromium, Args = ["--disable-gpu", "--disable-quic"] }
            );
        }

        return browser;
    }

    /// <summary>Serves a folder as a static host does, on a free port.</summary>
    public static async Task<WebApplication> Serve(string folder)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var application = builder.Build();
        application.UseFileServer(
            new FileServerOptions { FileProvider = new PhysicalFileProvider(folder), RequestPath = SubPath }
        );
        await application.StartAsync();
        return application;
    }

    [OneTimeTearDown]
    public static async Task Close()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }

        playwright?.Dispose();
        if (server is not null)
        {
            await server.DisposeAsync();
        }
    }

    private static string FindChromium()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var chromium = folders.Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        if (chromium is null)
        {
            Assert.Ignore("chromium is not on the PATH, and this test runs it.");
        }

        return chromium;
    }
}
