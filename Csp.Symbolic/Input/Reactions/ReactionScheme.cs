using Csp.Symbolic.Algebra;
using static Csp.Symbolic.Input.SyntaxTrees;

namespace Csp.Symbolic.Input;

/// <summary>Turns the reactions of a .csp file into rate equations, less one for each conservation law.</summary>
internal static class ReactionScheme
{
    public static ModelSyntax AddTo(ModelSyntax model, List<Reaction> reactions, ModelChanges changes)
    {
        var madeFast = changes.Fast.ConvertAll(name => name.Text);
        var definitions = ByName(model.Definitions);
        var rates = reactions.ConvertAll(reaction => RateOf(reaction, definitions));
        var mentioned = Reached(rates, definitions);
        mentioned.UnionWith(Reached(model));
        var species = Species(model, reactions, mentioned, madeFast);

        // A name such as E0 in `values`, `assume` or `parameters` is taken to mean the total. In a rate
        // it is another parameter.
        HashSet<string> taken =
        [
            .. mentioned,
            .. definitions.Select(group => group.Key),
            .. model.Equations.Select(equation => equation.Variable.Text),
            .. reactions.SelectMany(reaction => reaction.Products).Select(product => product.Species.Text),
            .. reactions.SelectMany(reaction => reaction.Reactants).Select(reactant => reactant.Species.Text),
            .. model.Functions.Select(function => function.Target.Text),
        ];
        var enzymes = new List<Name>();
        var laws = FreeEnzymes.FindLaws(species, madeFast.ToHashSet(), taken.Contains, enzymes.Add);
        var gone = laws.Select(law => law.Eliminated.Target.Text).ToHashSet();
        if (model.Critical.FirstOrDefault(line => gone.Contains(line.Target.Text)) is { } lost)
        {
            throw new ModelException(
                lost.Target.At,
                $"a conservation law has eliminated {lost.Target}",
                "Give the critical manifold for the other species."
            );
        }

        var equations = species.Where(one => !gone.Contains(one.Name.Text)).Select(one => EquationOf(one, rates));
        return model with
        {
            Equations = [.. equations, .. model.Equations],
            Fast = [.. model.Fast.Where(name => !gone.Contains(name.Text))],
            Parameters = model
                .Parameters?.Concat(laws.Select(law => law.Total.Target))
                .DistinctBy(name => name.Text)
                .ToList(),
            Definitions =
            [
                .. model.Definitions,
                .. laws.Select(law => new Definition(law.Eliminated.Target, [], law.Eliminated.Value)),
            ],
            Values =
            [
                .. model.Values.Where(value => !gone.Contains(value.Target.Text)),
                .. laws.SelectMany(law => ValueOfTotal(law, model.Values)),
            ],
            Eliminated = laws.ConvertAll(law => law.Eliminated),
            Totals = laws.ConvertAll(law => law.Total),
            Notes =
            [
                .. model.Notes,
                .. laws.Where(law => changes.MayKeep(law.Total.Target))
                    .SelectMany(law => ConservationLaw.WarnOfName(law.Total, law.Namesake)),
                .. enzymes.Select(FreeEnzymes.Warning),
            ],
        };
    }

    private static RateEquation EquationOf(NetworkSpecies species, List<Expression> rates)
    {
        var terms = species
            .Changes.OrderBy(change => change.Key)
            .Select(change => Multiple(change.Value, rates[change.Key]));
        return new RateEquation(species.Name, null, SumOf([.. terms], species.Name.At));
    }

    private static Expression RateOf(Reaction reaction, ILookup<string, Definition> definitions)
    {
        if (reaction.IsLaw)
        {
            return reaction.Rate;
        }

        var used = Reached([reaction.Rate], definitions);
        var reactants = reaction.Reactants.Select(reactant => reactant.Species);
        if (reactants.FirstOrDefault(reactant => used.Contains(reactant.Text)) is { } name)
        {
            throw new ModelException(
                reaction.Rate.At,
                $"this rate constant depends on the reactant {name}, by which mass action would multiply it again",
                "For a full rate law, write `rate = ...` after the semicolon."
            );
        }

        var powers = reaction.Reactants.Select(term =>
            term.Count == 1
                ? (Expression)term.Species
                : new Power(term.Species, Constant(term.Count, term.Species.At)) { At = term.Species.At }
        );
        return ProductOf([reaction.Rate, .. powers], reaction.Rate.At);
    }

    private static List<NetworkSpecies> Species(
        ModelSyntax model,
        List<Reaction> reactions,
        HashSet<string> mentioned,
        IReadOnlyList<string> madeFast
    )
    {
        var held = (model.Parameters ?? [])
            .Concat(model.Definitions.Select(definition => definition.Target))
            .Select(name => name.Text)
            .ToHashSet();
        var kept = model.Slow.Concat(model.Over).Select(name => name.Text).ToHashSet();
        var fast = model
            .Fast.Concat(model.Critical.Select(line => line.Target))
            .Select(name => name.Text)
            .Concat(madeFast)
            .ToHashSet();
        SpeciesRole RoleOf(string name) =>
            name switch
            {
                _ when kept.Contains(name) => SpeciesRole.Kept,
                _ when fast.Contains(name) => SpeciesRole.Fast,
                _ when mentioned.Contains(name) => SpeciesRole.Ordinary,
                _ => SpeciesRole.Inert,
            };

        var species = new OrderedDictionary<string, NetworkSpecies>();
        for (var j = 0; j < reactions.Count; j++)
        {
            var terms = reactions[j]
                .Reactants.Select(term => term with { Count = -term.Count })
                .Concat(reactions[j].Products);
            foreach (var (name, count) in terms.Where(term => !held.Contains(term.Species.Text)))
            {
                if (name.Text == model.SmallName)
                {
                    throw new ModelException(
                        name.At,
                        $"{name} is the small parameter, and cannot be a species",
                        "Put it in the rate constant."
                    );
                }

                species.TryAdd(name.Text, new NetworkSpecies(name, [], RoleOf(name.Text)));
                var changes = species[name.Text].Changes;
                changes[j] = changes.GetValueOrDefault(j) + count;
                if (changes[j].IsZero)
                {
                    changes.Remove(j);
                }
            }
        }

        var variables = model.Equations.Select(equation => equation.Variable).ToList();
        if (variables.Find(name => species.GetValueOrDefault(name.Text)?.Changes.Count > 0) is { } both)
        {
            throw new ModelException(
                both.At,
                $"{both} has an equation, and reactions change it too",
                $"Write the extra terms as a reaction: -> {both}; rate = ..."
            );
        }

        // A catalyst that no reaction changes is a parameter, or follows its own equation.
        var ruled = variables.Select(name => name.Text).ToHashSet();
        bool IsVariable(NetworkSpecies one) =>
            one.Changes.Count > 0 || (one.Role == SpeciesRole.Kept && !ruled.Contains(one.Name.Text));

        return [.. species.Values.Where(IsVariable)];
    }

    // A starting value for an eliminated species lives on in its total.
    private static IEnumerable<Assignment> ValueOfTotal(ConservationLaw law, IReadOnlyList<Assignment> values)
    {
        Assignment? Given(Name name) => values.FirstOrDefault(value => value.Target.Text == name.Text);

        if (Given(law.Eliminated.Target) is not { Target: var start })
        {
            return [];
        }

        var (total, sum) = law.Total;
        if (Given(total) is not null)
        {
            throw new ModelException(
                start.At,
                $"{start} and the total {total} = {sum} both have values",
                "Keep one of the two."
            );
        }

        Expression ValueOf(Name name) =>
            Given(name)?.Value
            ?? throw new ModelException(
                start.At,
                $"the value of {start} goes into the total {total} = {sum}, but {name} has no value",
                $"Give {name} a value, or give {total} one in place of {start}."
            );

        // Species that start at zero would only clutter the value, as in 10 + 0 + 0.
        var amounts = (sum as Sum)?.Terms ?? [sum];
        var terms = amounts.Select(amount => Substitute(amount, ValueOf));
        var present = terms.Where(term => ConstantOf(ConstantFolding.Fold(term)) != 0).ToList();
        return [new Assignment(total, SumOf(present, sum.At))];
    }
}
