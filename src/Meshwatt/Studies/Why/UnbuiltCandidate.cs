using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Stages;

namespace Meshwatt.Studies.Why;

/// <summary>Equipment at a node, or a branch, that a plan buys in no stage, with what it would take to buy it in each.</summary>
internal sealed class UnbuiltCandidate
{
    private readonly List<Offer> offers;
    private readonly Func<Rejection, double[], Rejection> sized;

    private UnbuiltCandidate(Rejection rejection, List<Offer> offers, Problem problem, Func<Rejection, double[], Rejection> sized)
    {
        (Rejection, this.offers, this.sized) = (rejection, offers, sized);
        int[] columns = [.. offers.SelectMany(offer => offer.Sizes.Concat(offer.Increments)).Distinct()];
        var (price, isEquipment) = (Linear.Sum(offers.Select(offer => offer.Price)), rejection.Node is not null);
        AtAnyTime = new(price, columns, IsDivisible: isEquipment && HasPricePerUnit(offers, problem));

        bool IsLump(int column) => problem.Shared.Columns[column].IsInteger || problem.Indicators.Any(each => each.Amount == column);
        IsSmooth = isEquipment && !columns.Any(IsLump);

        UnusedOption OnlyIn(int? year) => new(price, BoughtIn(year), IsDivisible: false);
        var years = offers.Where(offer => offer.Purchase is not null).Select(offer => offer.Year).Distinct().ToList();
        Trials = IsSmooth || years is [null] ? [AtAnyTime] : [.. years.Select(OnlyIn)];
    }

    public Rejection Rejection { get; }

    /// <summary>Whether it has no fixed cost, least size or whole units.</summary>
    public bool IsSmooth { get; }

    /// <summary>The option to buy it in whichever stage pays best.</summary>
    public UnusedOption AtAnyTime { get; }

    /// <summary>
    /// The options to try in a design.
    /// A trial must buy what it is given, so a lump has one for each stage that offers it.
    /// </summary>
    public IReadOnlyList<UnusedOption> Trials { get; }

    /// <summary>What its capital costs take of each limit on money.</summary>
    public IEnumerable<CapitalCharge> Charges => offers.SelectMany(offer => offer.Charges);

    public static List<UnbuiltCandidate> AllOf(PlanPoint plan, PlanResult result)
    {
        var costs = result.Futures.Select(future => (future.Weight, future.Run.Cost.Total)).DefaultIfEmpty((1, 0));
        var weights = RiskObjective.Weights(result.Risk, [.. costs]);
        List<ModelledYear> years =
        [
            .. plan.Model.Futures.SelectMany((future, i) => future.Years.Select((_, stage) => new ModelledYear(future, stage, weights[i]))),
        ];
        return [.. Equipment(plan, years), .. Branches(plan, years)];
    }

    /// <summary>Its rejection, with the year in which a design of an expansion first buys it.</summary>
    public Rejection TimedAs(double[] design) =>
        Rejection with
        {
            Year = offers.Find(offer => offer.Sizes.Any(column => design[column] > Tolerance.Zero))?.Year,
        };

    /// <summary>Its rejection, with its year and its final size in a design.</summary>
    public Rejection SizedAs(double[] design) => sized(TimedAs(design), design);

    /// <summary>
    /// A lower price also eases <c>max_capital</c> and <c>max_payback_years</c>: by this much, for each unit that it saves itself.
    /// </summary>
    public double Relief(Reoptimum optimum)
    {
        // The sliver shows in which stage it would be bought. Where none could be, any size has the same ratio.
        var hasSliver = HasSliver(optimum);
        double Amount(Linear money) => hasSliver ? Problem.ValueOf(money, optimum.Shared) : money.Terms.Sum(term => term.Factor(0));
        var relief = Charges.Sum(charge => PriceOf(charge, optimum) * Amount(charge.Amount));
        return relief > 0 ? relief / Amount(AtAnyTime.Price) : 0;
    }

    /// <summary>
    /// Whether a payback limit lets none of it be bought. That limit's dual value is then arbitrary, and so is the relief.
    /// </summary>
    /// <param name="optimum">The prices.</param>
    /// <param name="isBaseline">Whether the plan buys nothing, and so has no saving of its own to spend on a sliver.</param>
    public bool IsBarredByPayback(Reoptimum optimum, bool isBaseline) =>
        AtAnyTime.IsDivisible
        && (isBaseline || !HasSliver(optimum))
        && Charges.Any(charge => charge.IsPayback && PriceOf(charge, optimum) > 0);

    private static double PriceOf(CapitalCharge charge, Reoptimum optimum) => Math.Max(0, -optimum.Duals.Rows[charge.Row]);

    private static int[] ColumnsOf(params Linear[] sizes) =>
        [.. sizes.SelectMany(size => size.Terms).Where(term => term.Factor(0) != 0).Select(term => ~term.Column(0)).Distinct()];

    /// <summary>Whether a typical size costs something, and more of it earns money in no stage, so that a sliver can be priced.</summary>
    private static bool HasPricePerUnit(List<Offer> offers, Problem problem)
    {
        var sizes = offers.SelectMany(offer => offer.Sizes).ToHashSet();
        var terms =
            from offer in offers
            from term in offer.Price.Terms
            let column = ~term.Column(0)
            where sizes.Contains(column)
            select (IsOwn: offer.Sizes.Contains(column), Typical: term.Factor(0) * problem.Details[column].Scale);
        return terms.Sum(term => term.Typical) > 0 && !terms.Any(term => term is { IsOwn: true, Typical: < 0 });
    }

    private static IEnumerable<UnbuiltCandidate> Equipment(PlanPoint plan, List<ModelledYear> years)
    {
        static Offer OfferOf(ModelledYear year, Asset asset) =>
            year.Offer(ColumnsOf(asset.NewKw, asset.NewKwh), new(asset.Name, asset.Investment, asset.Technology.Terms), each =>
                (each.Node, each.Technology, each.Acquisition.IsRenewal) == (asset.Node, asset.Name, false)
            );
        static Rejection Sized(Rejection rejection, PlannedSize size) => rejection with { Kw = size.NewKw, Kwh = size.NewKwh };
        return from year in years
            from asset in year.Design.Assets
            group (Year: year, Asset: asset) by (asset.Node, asset.Name) into same
            let offers = same.Select(each => OfferOf(each.Year, each.Asset)).ToList()
            let isOpenIn = same.Zip(offers, (each, offer) => (each.Year.Future, offer is { Purchase: not null, Sizes: [_, ..] }))
            // The futures share their purchases, so what one of them rules out is no candidate.
            where plan.Model.Futures.All(future => isOpenIn.Contains((future, true)))
            where offers.SelectMany(offer => offer.Sizes).All(column => plan.Shared[column] < 1e-4)
            select new UnbuiltCandidate(new(same.Key.Name, same.Key.Node), offers, plan.Model.Problem, (rejection, design) =>
                Sized(rejection, same.Last().Asset.SizeIn(size => Problem.ValueOf(size, design)))
            );
    }

    private static IEnumerable<UnbuiltCandidate> Branches(PlanPoint plan, List<ModelledYear> years)
    {
        static Offer OfferOf(ModelledYear year, Branch branch) =>
            year.Offer(
                ColumnsOf(year.Design.Branches[branch.Name]!.IsThere, year.Design.Branches[branch.Name]!.Carries),
                year.Design.Capital.All.First(each => each.Name == branch.Title),
                each => each.Branch == branch.Name
            );
        return from branch in years[0].Design.Site.Network.Branches
            where branch is { IsCandidate: true, Choice: null }
            where years.TrueForAll(year => plan[year.Design.Branches[branch.Name]!.IsThere] < 0.5)
            let carries = years[^1].Design.Branches[branch.Name]!.Carries
            select new UnbuiltCandidate(
                new(branch.Title, null),
                years.ConvertAll(year => OfferOf(year, branch)),
                plan.Model.Problem,
                (rejection, design) => rejection with { Kw = branch.IsSized ? Problem.ValueOf(carries, design) : null }
            );
    }

    private bool HasSliver(Reoptimum optimum) => Problem.ValueOf(AtAnyTime.Price, optimum.Shared) > Tolerance.Zero;

    /// <summary>The variables that a single purchase in one stage moves: that stage's increments, and the sizes from then on.</summary>
    private int[] BoughtIn(int? year) =>
        [
            .. offers
                .Where(offer => offer.Year >= year)
                .SelectMany(offer => offer.Year == year ? [.. offer.Sizes, .. offer.Increments] : offer.Sizes),
        ];

    /// <summary>A candidate in one stage of one future.</summary>
    /// <param name="Year">The stage's; null without an expansion.</param>
    /// <param name="Sizes">The variables of all that stands of it then.</param>
    /// <param name="Purchase">What is paid for what the stage adds; null where it is not offered.</param>
    /// <param name="Price">What that adds to the objective.</param>
    private sealed record Offer(int? Year, int[] Sizes, Acquisition? Purchase, Linear Price)
    {
        public int[] Increments { get; init; } = [];

        public IReadOnlyList<CapitalCharge> Charges { get; init; } = [];
    }

    /// <summary>One stage of one future, whose cost counts for <paramref name="Weight"/> in the objective.</summary>
    private sealed record ModelledYear(FutureModel Future, int Stage, double Weight)
    {
        public Design Design => Future.Models[Stage].Design;

        /// <param name="sizes">The candidate's variables in this year.</param>
        /// <param name="ofOneYear">Its purchase in a plan of one year.</param>
        /// <param name="isIt">Tells its purchases among those of an expansion.</param>
        public Offer Offer(int[] sizes, Acquisition ofOneYear, Func<Investment, bool> isIt)
        {
            var stage = Future.Years[Stage].Stage;
            var investment = Future.Investments?.All.FirstOrDefault(each => each.Acquisition.Start == stage.Start && isIt(each));

            // A cut in capital costs leaves rebates and overhauls as they are.
            var purchase = Future.Investments is null ? ofOneYear : investment?.Acquisition;
            var capital = purchase is null ? null : purchase with { Rebate = 0, Overhaul = 0 };
            var price = capital is null ? 0 : Weight * Future.ValueOf(capital);
            return new(Future.Investments is null ? null : stage.Year, sizes, purchase, price)
            {
                Increments = [.. investment?.Increments.Select(each => each.Column) ?? []],
                Charges = capital is null ? [] : [.. ChargesOf(capital)],
            };
        }

        private IEnumerable<CapitalCharge> ChargesOf(Acquisition capital)
        {
            if (Future.Budgets[Stage]?.Row is { } budget)
            {
                yield return new(budget, capital.Price, IsPayback: false);
            }

            foreach (var (row, total) in Future.Payback?.Totals ?? [])
            {
                yield return new(row, total.Capital(capital), IsPayback: true);
            }
        }
    }
}
