namespace Finova.Local.Sandbox;

internal sealed record Pupil(string Name, int Standard);

/// <param name="PaysOn">Days of the term.</param>
internal sealed record Household(string Parent, string Phone, Pupil[] Pupils, int[] PaysOn);

/// <summary>The people of <see cref="DemoTerm"/>. All are made up.</summary>
internal static class DemoFamilies
{
    public static readonly Household[] All =
    [
        new("Rehema Juma", "+255712000110", [new("Asha Juma", 5), new("Hamisi Juma", 2)], PaysOn: [6, 20, 33]),
        new("Peter Mushi", "+255712000111", [new("Grace Mushi", 7)], PaysOn: [7, 28]),
        new("Halima Said", "+255712000112", [new("Zuhura Said", 1), new("Omari Said", 4), new("Salma Said", 6)], PaysOn: [12, 14, 31]),
        new("Joseph Kimaro", "+255712000113", [new("Neema Kimaro", 3)], PaysOn: [8]),
        new("Agnes Mollel", "+255712000114", [new("Baraka Mollel", 6), new("Upendo Mollel", 3)], PaysOn: [13, 22, 35]),
        new("Daudi Massawe", "+255712000115", [new("Imani Massawe", 2)], PaysOn: [11, 15, 26]),
        new("Mwajuma Ally", "+255712000116", [new("Rashidi Ally", 4)], PaysOn: []),
        new("Frank Mwakalinga", "+255712000117", [new("Tumaini Mwakalinga", 7), new("Furaha Mwakalinga", 5)], PaysOn: [9, 14, 29]),
        new("Esther Lyimo", "+255712000118", [new("Eliya Lyimo", 1)], PaysOn: [13, 34]),
        new("Saidi Kombo", "+255712000119", [new("Amina Kombo", 3), new("Idrisa Kombo", 1)], PaysOn: [16, 27]),
        new("Anna Shayo", "+255712000120", [new("Witness Shayo", 5)], PaysOn: [19]),
        new("Musa Magesa", "+255712000121", [new("Faraja Magesa", 4), new("Amani Magesa", 2)], PaysOn: [12, 21, 32]),
        new("Lucy Temba", "+255712000122", [new("Godfrey Temba", 6)], PaysOn: [14, 23, 35]),
        new("Hassani Mrisho", "+255712000123", [new("Mariamu Mrisho", 7)], PaysOn: []),
        new("Devota Komba", "+255712000124", [new("Subira Komba", 2)], PaysOn: [18]),
    ];
}
