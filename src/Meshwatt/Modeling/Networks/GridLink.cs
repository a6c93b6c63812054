using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>A connection to the utility during a period. It never imports and exports in one step.</summary>
internal sealed class GridLink : Component
{
    public GridLink(Period period, GridConnection connection)
        : base(period, Element.Grid, connection.Node, connection.Name)
    {
        Connection = connection;
        Tariff = connection.Tariff is null ? null : period.Site.Tariffs[connection.Tariff];
        var mayExport =
            Tariff is null || (Tariff.MayExport && !(Tariff.ExportsOnlyRenewables && Renewables.Exportable(period, null, Tariff).IsZero));
        Import = Direction("import", connection.ImportLimitKw);
        Export = mayExport ? Direction("export", connection.ExportLimitKw) : 0;
        if (mayExport)
        {
            RequireEither("direction", Import, Export);
        }

        Inject(Carrier.Electricity, Import - Export);
        period.Emit(period.Values(connection.Co2KgPerKwh) * Import);
        if (ElectricFlow.HasReactivePower(period.Site))
        {
            var kvar = Signed("kvar", WhileAvailable(connection.Kva), KvaLimit);
            InjectReactive(kvar);
            Rating = connection.Kva is { } kva
                ? Circle.Require(period.Block, Family("rating", KvaLimit), Import - Export, kvar, kva)
                : null;
        }
    }

    public GridConnection Connection { get; }

    public Tariff? Tariff { get; }

    public Linear Import { get; }

    public Linear Export { get; }

    public Circle? Rating { get; }

    private string KvaLimit => Connection.Kva is { } kva ? Invariant($"the {kva:G6} kVA of {Connection.Name}") : Outage;

    private string Outage => $"the outage of {Connection.Name} (its available is 0)";

    /// <summary>The constraint that holds the net import in a step this much higher than at the point, or lower if negative.</summary>
    public Row BackOff(Point point, int step, double change) => point.BackOffRow(Family("back_off"), Import - Export, step, change);

    private Linear Direction(string direction, double? limitKw)
    {
        var variable = Variable(direction, WhileAvailable(null), Outage);
        if (limitKw is { } kw)
        {
            Require($"{direction}_limit", variable <= kw, Invariant($"the {direction}_limit_kw of {kw:G6} kW of {Connection.Name}"));
        }

        if (Connection.Kva is { } kva)
        {
            Require($"{direction}_kva", variable <= kva, KvaLimit);
        }

        return variable;
    }

    private double[] WhileAvailable(double? most) =>
        Period.Each(step => Period.IsAvailable(Connection, step) ? most ?? double.PositiveInfinity : 0);
}
