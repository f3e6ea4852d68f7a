CREATE TABLE "categories" (
	"dataset_id" text NOT NULL,
	"slug" text NOT NULL,
	"name" text NOT NULL,
	"parent" text,
	"position" integer NOT NULL,
	"venue_count" integer NOT NULL,
	CONSTRAINT "categories_dataset_id_slug_pk" PRIMARY KEY("dataset_id","slug"),
	CONSTRAINT "categories_position" UNIQUE("dataset_id","position")
);
--> statement-breakpoint
CREATE TABLE "datasets" (
	"id" text PRIMARY KEY NOT NULL,
	"region_slug" text NOT NULL,
	"box" jsonb NOT NULL,
	"boundary" geometry(MultiPolygon,4326),
	"venue_count" integer NOT NULL,
	"sources" jsonb NOT NULL,
	CONSTRAINT "datasets_have_venues" CHECK ("datasets"."venue_count" > 0)
);
--> statement-breakpoint
CREATE TABLE "regions" (
	"slug" text PRIMARY KEY NOT NULL,
	"name" text NOT NULL,
	"dataset_id" text,
	"summary_id" text,
	"report" jsonb,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "regions_slug_not_empty" CHECK ("regions"."slug" <> '')
);
--> statement-breakpoint
CREATE TABLE "revision" (
	"is_only" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"value" uuid DEFAULT gen_random_uuid() NOT NULL,
	CONSTRAINT "revision_has_one_row" CHECK ("revision"."is_only")
);
--> statement-breakpoint
CREATE TABLE "venues" (
	"dataset_id" text NOT NULL,
	"number" integer NOT NULL,
	"id" text NOT NULL,
	"name" text,
	"categories" text[] NOT NULL,
	"location" geometry(Point,4326) NOT NULL,
	"focal" geometry(Point,4326),
	"popularity" double precision,
	"links" text[],
	CONSTRAINT "venues_dataset_id_number_pk" PRIMARY KEY("dataset_id","number"),
	CONSTRAINT "venues_on_earth" CHECK (abs(ST_X("venues"."location")) <= 180 and abs(ST_Y("venues"."location")) <= 90),
	CONSTRAINT "venues_category_depth" CHECK (cardinality("venues"."categories") in (1, 2))
);
--> statement-breakpoint
CREATE TABLE "cells" (
	"summary_id" text NOT NULL,
	"number" integer NOT NULL,
	"id" text NOT NULL,
	"shape" geometry(Polygon,4326) NOT NULL,
	"area" double precision NOT NULL,
	"venue_count" integer NOT NULL,
	"categories" text[] NOT NULL,
	"counts" integer[] NOT NULL,
	"venue_numbers" integer[] NOT NULL,
	CONSTRAINT "cells_summary_id_number_pk" PRIMARY KEY("summary_id","number"),
	CONSTRAINT "cells_count_each_category" CHECK (cardinality("cells"."categories") = cardinality("cells"."counts")),
	CONSTRAINT "cells_have_area" CHECK ("cells"."area" > 0)
);
--> statement-breakpoint
CREATE TABLE "cluster_cells" (
	"summary_id" text NOT NULL,
	"cluster_number" integer NOT NULL,
	"cell_number" integer NOT NULL,
	CONSTRAINT "cluster_cells_pk" PRIMARY KEY("summary_id","cluster_number","cell_number")
);
--> statement-breakpoint
CREATE TABLE "cluster_venues" (
	"summary_id" text NOT NULL,
	"cluster_number" integer NOT NULL,
	"dataset_id" text NOT NULL,
	"venue_number" integer NOT NULL,
	CONSTRAINT "cluster_venues_pk" PRIMARY KEY("summary_id","cluster_number","venue_number")
);
--> statement-breakpoint
CREATE TABLE "clusters" (
	"summary_id" text NOT NULL,
	"number" integer NOT NULL,
	"label" text NOT NULL,
	"categories" text[] NOT NULL,
	"hull" geometry(Polygon,4326) NOT NULL,
	"footprint" geometry(MultiPolygon,4326) NOT NULL,
	"centroid" geometry(Point,4326) NOT NULL,
	"venue_count" integer NOT NULL,
	"cell_count" integer NOT NULL,
	"surface" double precision NOT NULL,
	"density" double precision NOT NULL,
	"heterogeneity" double precision NOT NULL,
	"sse" double precision NOT NULL,
	"lift" double precision NOT NULL,
	"significance" double precision,
	"mix" jsonb NOT NULL,
	CONSTRAINT "clusters_summary_id_number_pk" PRIMARY KEY("summary_id","number"),
	CONSTRAINT "clusters_have_label" CHECK (cardinality("clusters"."categories") > 0),
	CONSTRAINT "clusters_hull_valid" CHECK (ST_IsValid("clusters"."hull")),
	CONSTRAINT "clusters_shares" CHECK ("clusters"."surface" between 0 and 1 and "clusters"."heterogeneity" between 0 and 1)
);
--> statement-breakpoint
CREATE TABLE "summaries" (
	"id" text PRIMARY KEY NOT NULL,
	"region_slug" text NOT NULL,
	"dataset_id" text NOT NULL,
	"parameters" jsonb NOT NULL,
	"cell_count" integer NOT NULL,
	"venue_count" integer NOT NULL,
	"skipped_count" integer NOT NULL,
	"cluster_count" integer NOT NULL,
	"notes" text[] NOT NULL,
	"created_at" timestamp with time zone DEFAULT now() NOT NULL
);
--> statement-breakpoint
ALTER TABLE "categories" ADD CONSTRAINT "categories_dataset_id_datasets_id_fk" FOREIGN KEY ("dataset_id") REFERENCES "public"."datasets"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "categories" ADD CONSTRAINT "categories_parent" FOREIGN KEY ("dataset_id","parent") REFERENCES "public"."categories"("dataset_id","slug") ON DELETE no action ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "datasets" ADD CONSTRAINT "datasets_region_slug_regions_slug_fk" FOREIGN KEY ("region_slug") REFERENCES "public"."regions"("slug") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "regions" ADD CONSTRAINT "regions_dataset_id_datasets_id_fk" FOREIGN KEY ("dataset_id") REFERENCES "public"."datasets"("id") ON DELETE set null ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "regions" ADD CONSTRAINT "regions_summary_id_summaries_id_fk" FOREIGN KEY ("summary_id") REFERENCES "public"."summaries"("id") ON DELETE set null ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "venues" ADD CONSTRAINT "venues_dataset_id_datasets_id_fk" FOREIGN KEY ("dataset_id") REFERENCES "public"."datasets"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "cells" ADD CONSTRAINT "cells_summary_id_summaries_id_fk" FOREIGN KEY ("summary_id") REFERENCES "public"."summaries"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "cluster_cells" ADD CONSTRAINT "cluster_cells_cluster_fk" FOREIGN KEY ("summary_id","cluster_number") REFERENCES "public"."clusters"("summary_id","number") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "cluster_cells" ADD CONSTRAINT "cluster_cells_cell_fk" FOREIGN KEY ("summary_id","cell_number") REFERENCES "public"."cells"("summary_id","number") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "cluster_venues" ADD CONSTRAINT "cluster_venues_cluster_fk" FOREIGN KEY ("summary_id","cluster_number") REFERENCES "public"."clusters"("summary_id","number") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "cluster_venues" ADD CONSTRAINT "cluster_venues_venue_fk" FOREIGN KEY ("dataset_id","venue_number") REFERENCES "public"."venues"("dataset_id","number") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "clusters" ADD CONSTRAINT "clusters_summary_id_summaries_id_fk" FOREIGN KEY ("summary_id") REFERENCES "public"."summaries"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "summaries" ADD CONSTRAINT "summaries_region_slug_regions_slug_fk" FOREIGN KEY ("region_slug") REFERENCES "public"."regions"("slug") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "summaries" ADD CONSTRAINT "summaries_dataset_id_datasets_id_fk" FOREIGN KEY ("dataset_id") REFERENCES "public"."datasets"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "datasets_region" ON "datasets" USING btree ("region_slug");--> statement-breakpoint
CREATE INDEX "venues_location" ON "venues" USING gist ("location");--> statement-breakpoint
CREATE INDEX "venues_nearest" ON "venues" USING gist (("location"::geography));--> statement-breakpoint
CREATE INDEX "venues_categories" ON "venues" USING gin ("categories");--> statement-breakpoint
CREATE INDEX "cells_shape" ON "cells" USING gist ("shape");--> statement-breakpoint
CREATE INDEX "cells_categories" ON "cells" USING gin ("categories");--> statement-breakpoint
CREATE INDEX "cluster_cells_cell" ON "cluster_cells" USING btree ("summary_id","cell_number");--> statement-breakpoint
CREATE INDEX "cluster_venues_venue" ON "cluster_venues" USING btree ("dataset_id","venue_number");--> statement-breakpoint
CREATE INDEX "clusters_hull" ON "clusters" USING gist ("hull");--> statement-breakpoint
CREATE INDEX "clusters_categories" ON "clusters" USING gin ("categories");--> statement-breakpoint
CREATE INDEX "summaries_region" ON "summaries" USING btree ("region_slug");--> statement-breakpoint
CREATE INDEX "summaries_dataset" ON "summaries" USING btree ("dataset_id");