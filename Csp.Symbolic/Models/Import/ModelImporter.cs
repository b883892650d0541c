using static Csp.Symbolic.Models.SyntaxTrees;

namespace Csp.Symbolic.Models;

/// <summary>Writes a model of any format as .csp text, with the options applied and reactions turned into equations.</summary>
internal static class ModelImporter
{
    public static string ToCsp(ReadOnlySpan<byte> bytes, string fileName, ModelOptions options)
    {
        var model = ModelReader.Read(bytes, fileName, options);
        var hasSmall = model.Small is not null || Used(model).Contains("eps");
        model = model.Settings.Aggregate(model, WriteIn);
        var comments = model.Notes.ToList();
        if (options.Fast.Count + options.Scale.Count > 0)
        {
            var small = model.Small?.Text ?? "eps";
            comments.AddRange(model.Values.Any(value => value.Target.Text == small) ? [] : [$"With {small} = 1 these are the file's own equations."]);
        }
        else if (options.Small is null && (!hasSmall || model.Values.Count > 0))
        {
            comments.Add(hasSmall ? $"{model.Small?.Text ?? "eps"} is taken as the small parameter." : "The model has no small parameter yet.");
            comments.AddRange(TimeScales.Describe(model));
        }

        return CspWriter.Write(model, comments);
    }

    private static HashSet<string> Used(ModelSyntax model) => Reached(
        [.. model.Equations.SelectMany(equation => new[] { equation.Right, equation.Coefficient ?? equation.Right }), .. model.Eliminated.Select(e => e.Value)],
        model.Definitions.ToLookup(definition => definition.Target.Text));

    // A .csp file has no line for a setting, so each becomes an abbreviation, or is written in where it uses its own name.
    private static ModelSyntax WriteIn(ModelSyntax model, Assignment setting)
    {
        var (target, value) = setting;
        HashSet<string> others =
        [
            model.Small?.Text ?? "eps", "pi", .. model.Equations.Select(equation => equation.Variable.Text),
            .. model.Definitions.Select(definition => definition.Target.Text),
        ];
        if (others.Contains(target.Text) || !(Used(model).Contains(target.Text) || model.Settings.Any(s => s != setting && References(s.Value).Contains(target.Text))))
        {
            throw new ModelException(target.At, $"{target} is not a parameter of the model's equations");
        }

        model = model with { Parameters = model.Parameters?.Concat(Names(value).Where(name => !others.Contains(name.Text))).DistinctBy(name => name.Text).ToList() };
        return References(value).Contains(target.Text) ? SmallParameterOptions.Replace(model, target.Text, value) : model with
        {
            Parameters = model.Parameters?.Where(name => name.Text != target.Text).ToList(),
            Values = [.. model.Values.Where(given => given.Target.Text != target.Text)],
            Definitions = [.. model.Definitions, new Definition(target, [], value)],
        };
    }
}
