using Finova.Core.Merchants;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class KycTests : WiringTest
{
    public static readonly Upload Pdf = new("statement.pdf", "%PDF-1.7\nA bank statement"u8.ToArray());
    private const string Checklist = "/dashboard/verification/ST-MARYS", Edit = "/dashboard/entities/ST-MARYS/edit";

    private string Review => $"/staff/kyc/{School.Account()}/ST-MARYS";

    [Fact]
    public async Task An_upload_is_kept_in_a_private_container_and_staff_get_it_as_an_attachment()
    {
        var (owner, staff) = (await School.SignIn(), await School.Runner.SignInStaff());

        await owner.Open(Checklist).DoubleClick(Checklist, new { item = "destination", file = Pdf }).Says("The document is uploaded");

        var review = await staff.Open(Review).Says("16 items still missing");
        var document = await staff.Open(review.Link("statement.pdf"));
        Assert.Equal(Pdf.Content, document.Bytes);
        Assert.StartsWith("attachment;", document.Header("Content-Disposition"));
        var container = await School.Runner.Storage.Clients.Blobs.GetBlobContainerClient("kyc").GetAccessPolicyAsync();
        Assert.Equal("None", container.Value.BlobPublicAccess.ToString());
        await review.Submit("/tick/company/vat").Says("15 items still missing").Submit("/tick/company/vat").Says("16 items still missing");
    }

    [Theory]
    [InlineData("%PDF-", 10_000_001, 413, "That file is larger than 10 MB")]
    [InlineData("%PDF-", 12_000_000, 413, "That file is larger than 10 MB")]
    [InlineData("<html><script>", 100, 400, "That file is not a PDF, JPEG, PNG or WebP file")]
    [InlineData("", 0, 400, "That file is missing or empty")]
    public async Task An_upload_that_is_too_large_or_not_really_a_PDF_is_refused_by_name(string start, int size, int status, string reason)
    {
        var (owner, content) = (await School.SignIn(), new byte[size]);
        System.Text.Encoding.ASCII.GetBytes(start, content);

        await owner.Submit(Checklist, Checklist, new { file = new Upload("scan.pdf", content) }).Says(reason, status);

        Assert.DoesNotContain("Provided", (await owner.Open(Checklist)).Text);
    }

    [Fact]
    public async Task An_edit_during_review_is_not_approved_unseen()
    {
        var (owner, staff) = (await School.SignIn(), await School.Runner.SignInStaff());
        var review = await staff.Open(Review).Says("+255712111222");

        await owner.Await(Edit, "Payouts").Submit("/edit", new { msisdn = "0712 000 001" }).Says("The entity is saved");

        review = await review.Submit("/approve").Says("changed during the review", 400).Says("+255712000001", 400);
        await HasStatus("pending");
        await review.Submit("/approve").Approved();
        await HasStatus("approved");
    }

    [Fact]
    public async Task A_rejection_needs_a_reason_which_the_merchant_sees_and_a_new_document_asks_again()
    {
        var (owner, staff) = (await School.SignIn(), await School.Runner.SignInStaff());

        await staff.Submit(Review, "/reject").Says("Reason ", 400).Submit("/reject", new { reason = "The statement is too old" })
            .Says("is rejected");

        await HasStatus("rejected");
        await owner.Open(Checklist).Says("The statement is too old").Submit(Checklist, new { file = Pdf });
        await HasStatus("pending");
        await Eventually.Passes(async () => Assert.Single((await staff.Open("/staff/kyc")).Html.QuerySelectorAll($"a[href='{Review}']")));
    }

    [Fact]
    public async Task Only_a_change_of_facts_goes_back_to_review_and_a_new_destination_is_texted_to_each_owner()
    {
        Person[] owners = [await Person.CreateAsync(School), await Person.CreateAsync(School)];
        var developer = await Person.CreateAsync(School, Role.Developer);
        var browser = await developer.SignIn();
        await School.SetKyc("approved");

        await browser.Await(Edit, "Payouts").Submit("/edit", new { payout_min_amount = "20,000", reserve_days = "30" })
            .Says("The entity is saved");
        await HasStatus("approved");
        await browser.Submit(Edit, "/edit",
            new { settlement_method = "bank", bank_name = "CRDB", bank_account_number = "0150123456700", bank_account_name = "St Marys" })
            .Says("0150123456700");

        await HasStatus("pending");
        foreach (var owner in owners)
        {
            await Eventually.Passes(
                async () => Assert.Contains("destination of ST-MARYS was changed", Assert.Single(await owner.Messages())));
        }

        Assert.StartsWith("Your Finova code", Assert.Single(await developer.Messages()));
    }

    private Task<JsonData> HasStatus(string status) => Api.Get(Merchant.EntityPath).Is(200, "entity").Has(new { kyc_status = status });
}
