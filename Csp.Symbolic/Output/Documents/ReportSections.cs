namespace Csp.Symbolic.Output;

/// <summary>The document of a report: those of its parts, one after another.</summary>
internal static class ReportSections
{
    public static void Add(Document document, Report report)
    {
        foreach (var part in report.Parts)
        {
            if (part.Result is null)
            {
                document.Section(part.Title);
                document.Say($"This part is left out, because {part.Refusal}.");
                continue;
            }

            // The CSP method ignores an 'over' line, so its parts may split the variables in another way.
            var first = document.Blocks.Count;
            document.Model = part.Result.Model;
            document.Describe(part.Result);
            document.Model = report.Model;
            if (part.Result.Model != report.Model)
            {
                var split = part.Result.Model;
                document.Blocks.Insert(first + 1, new Paragraph($"Here the manifold is a graph over the slow {Prose.List(split.Slow)}, and is solved for {Prose.List(split.Fast)}."));
            }
        }
    }
}
