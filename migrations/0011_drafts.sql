ALTER TABLE "datasets" ALTER COLUMN "region_slug" DROP NOT NULL;--> statement-breakpoint
ALTER TABLE "summaries" ALTER COLUMN "region_slug" DROP NOT NULL;